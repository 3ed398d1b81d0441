import { member, quote } from '../../emit/code.js';
import { calling, expression } from '../../emit/expressions.js';
import type { Value } from '../../model/definitions.js';
import { referencesIn } from '../../model/values.js';
import { askArguments, askSource, askValue } from './step-queries.js';
import type { StepProofWriter } from './step-proof-writer.js';

/** Claims that the class or factory accepts its arguments, and that the result has the type in `implements`. */
function sourceClaims(writer: StepProofWriter): string[] {
  const { step, name, declared, builds } = writer;
  const { source } = step;
  const made = `${name}$made`;
  const call = (): string => writer.mark(writer.claim('call')) + writer.making(writer.claim('argument'));
  const value = source.kind === 'value' ? source.value : undefined;
  const claim = writer.claim('implements', { value });
  const is = (code: string): string => `${writer.mark(claim)}const ${name}$is: ${declared} = ${code};`;

  // The arguments of a generic class must agree with the type arguments that implements gives it.
  if (builds && source.kind === 'class') return [declared ? is(call()) : `${call()};`];
  if (builds) {
    const gives = `$gives<typeof ${made}>(true);`;
    return [`${call()};`, declared ? is(made) : writer.mark(writer.claim('result')) + gives];
  }
  if (!value) return declared ? [is(made)] : [];
  const code = (): string => expression(value, writer.dialect(claim));
  if (declared) return [is(code())];
  const readsMembers = referencesIn([value]).some((it) => it.members);
  return readsMembers ? [`${writer.mark(claim)}(${code()});`] : [];
}

/** An `@optional` that nothing binds leaves its property alone, so no property is ever given undefined by one. */
const assigned = (value: Value): Value =>
  value.kind === 'reference' && value.mode === 'optional' && !value.absent ? { ...value, mode: 'get' } : value;

/** Claims that `props`, `calls`, `init`, `stop` and `dispose` name suitable members of the object. */
function memberClaims(writer: StepProofWriter): string[] {
  const { step, name, context } = writer;
  const own = `${name}$own`;
  const lines: string[] = [];
  // A decorated member may be private, protected or read-only.
  const decorations = step.source.kind === 'class' ? step.loaded!.decorations : undefined;
  for (const [index, { key, value, at }] of step.props.entries()) {
    const claim = writer.claim('props', { value, path: [key], at });
    const type = `${name}$prop${index}`;
    const target = decorations?.props.has(key) ? `$get<{ it: ${type} }>().it` : `$get<typeof ${own}>()${member(key)}`;
    const code = expression(context.substitutions.has(value) ? value : assigned(value), writer.dialect(claim), [key]);
    lines.push(`type ${type} = (typeof ${own})[${quote(key)}];`, `${writer.mark(claim)}${target} = ${code};`);
    lines.push(...askValue(writer, claim, type));
  }
  for (const call of step.calls) {
    const claim = writer.claim('call', { call, at: call.at });
    lines.push(`${writer.mark(claim)}${calling(own, call, writer.dialect({ ...claim, kind: 'argument' }))};`);
    lines.push(...askArguments(writer, claim, '$CallTakes', `$At<typeof ${own}, ${quote(call.name)}>`));
  }
  for (const kind of ['init', 'stop', 'dispose'] as const) {
    for (const { name: method, at } of [step[kind] ?? []].flat()) {
      if (typeof method === 'symbol' || (kind !== 'stop' && decorations?.[kind].includes(method))) continue;
      const claim = writer.claim(kind, { path: [method], at });
      lines.push(`${writer.mark(claim)}${own}${member(method)}!();`);
      lines.push(writer.ask('unresolved', claim, `$IfUnresolved<(typeof ${own})[${quote(method)}]>`));
    }
  }
  return lines;
}

/** The statements that check one step: its claims, and the queries for unresolved types that they depend on. */
export const stepClaims = (writer: StepProofWriter): string[] => [
  ...sourceClaims(writer),
  ...askSource(writer),
  ...(writer.builds ? memberClaims(writer) : []),
];
