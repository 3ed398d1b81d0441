import { array, enclose, quote } from '../emit/code.js';
import type { Select, Variable, When } from '../model/definitions.js';
import { partsOf, selectorOf } from '../model/merging/cases.js';
import type { ModuleContext } from './module-context.js';

function partsCode(parts: readonly (string | Variable)[], context: ModuleContext): string {
  return array(parts.map((it) => (typeof it === 'string' ? quote(it) : variableCode(it, context))));
}

function variableCode({ name, type, fallback, nested, why, at }: Variable, context: ModuleContext): string {
  const fields = [`name: ${quote(name)}`];
  if (type !== 'text') fields.push(`type: ${quote(type)}`);
  if (nested) fields.push(`nested: ${partsCode(nested, context)}`);
  else if (fallback !== undefined) fields.push(`fallback: ${quote(fallback)}`);
  if (why !== undefined) fields.push(`why: ${quote(why)}`);
  return enclose('{', [...fields, `at: ${context.place(at).code}`], '}');
}

/** The expression that reads a variable for `token`. */
export const readVariableCode = (variable: Variable, token: string, context: ModuleContext): string =>
  `wiring.read(${quote(token)}, ${variableCode(variable, context)})`;

/** The expression that tells whether the `when` of `token` is on. */
export const whenCode = ({ variable }: When, token: string, context: ModuleContext): string =>
  `wiring.when(${quote(token)}, ${variableCode(variable, context)})`;

/** The expression that gives the case of a select. */
export function selectCode(select: Required<Select>, token: string, context: ModuleContext): string {
  const { written, cases } = selectorOf(select);
  const fields = [
    `written: ${quote(written)}`,
    `parts: ${partsCode(partsOf(select.on), context)}`,
    `cases: ${array(cases.map(quote))}`,
    `at: ${context.place(select.at).code}`,
  ];
  return `wiring.select(${quote(token)}, ${enclose('{', fields, '}')})`;
}
