import { Locator } from '../../loader/finding/locator.js';
import type { Type } from '../../model/declared.js';
import type { Layer, Name, Rule } from '../../model/definitions.js';
import type { Report } from '../../model/report.js';
import { problem, type Problem } from '../../runtime/problem.js';
import type { SourceReader } from '../../sources/source-reader.js';
import { isNamed, type NamedType } from '../matching/match-type.js';
import { covers, isVariable } from '../matching/type-arguments.js';

/** A rule with the type that its `for` names. Each type argument that the name leaves open is a variable. */
export interface TypedRule {
  rule: Rule;
  type: NamedType;
}

/** More type arguments than a declaration has parameters. They take the place of the parameters' defaults. */
const OPEN_ARGUMENTS = Array.from({ length: 32 }, (_, index): Type => ({
  kind: 'variable',
  id: `?${index}`,
  text: '_',
}));

async function notAType(name: Name, type: Type): Promise<Problem> {
  const hint = 'Name a class, an interface or an alias that its module exports, such as ./bus#Handler.';
  if (type.kind !== 'unread') {
    const message = `a rule is for ${name.text}, which is not the type of a service`;
    return problem('invalid-value', message, name.at, { hint });
  }
  const locator = new Locator({ types: true });
  if (!(await locator.locate(name)).length) return locator.notFound(name, 'a rule is for');
  const message = `a rule is for a type that cannot be read: ${type.reason}`;
  return problem('export-not-found', message, name.at, { hint: type.cure ?? hint });
}

/** The rules of all layers, weakest first. One whose type cannot be read is reported and left out. */
export async function readRuleTypes(
  layers: readonly Layer[],
  reader: SourceReader,
  report: Report,
): Promise<TypedRule[]> {
  const typed: TypedRule[] = [];
  for (const rule of layers.flatMap(({ rules = [] }) => rules)) {
    const type = await reader.typeFinder.find(rule.type, OPEN_ARGUMENTS);
    if (isNamed(type)) typed.push({ rule, type });
    else
      await notAType(rule.type, type).then(
        (it) => report.include([it]),
        (error) => report.absorb(error),
      );
  }
  return typed;
}

/** Whether `type` is the one that a rule is for. */
export function isTypeOf({ type: wanted }: TypedRule, type: Type): boolean {
  // A type without a declaration has just the type arguments that are written, so their number may differ.
  const isOpen = wanted.named.args.every(isVariable);
  return isOpen ? isNamed(type) && type.named.declaration === wanted.named.declaration : covers(wanted, type);
}
