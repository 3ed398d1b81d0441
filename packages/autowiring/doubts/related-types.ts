import { typesOf, type Type } from '../../model/declared.js';

// A rough guess at whether the compiler would accept one type for another. It serves doubts, and never a match.

/** How many levels of type arguments and members are compared. Types may be recursive. */
const DEPTH = 4;

/** Whether two types are one generic type, with each pair of type arguments related. */
export function haveRelatedArguments(wanted: Type, had: Type, depth = DEPTH): boolean {
  const [one, other] = [wanted, had].map((it) => (it.kind === 'unread' ? undefined : it.named));
  if (!one?.args.length || one.declaration !== other?.declaration) return false;
  return one.args.every((it, index) => {
    const [met, constraint] = [other.args[index], one.constraints?.[index]];
    // With `Worker<J extends Job>`, every type argument is a Job.
    const isWidest = !!constraint && constraint.kind !== 'unread' && it.kind !== 'unread' && constraint.id === it.id;
    return !met || isWidest || areRelated(it, met, depth - 1);
  });
}

/** Whether either type may be a subtype of the other. */
function areRelated(one: Type, other: Type, depth: number): boolean {
  return depth <= 0 || mayInclude(one, other, depth) || mayInclude(other, one, depth);
}

function mayInclude(wide: Type, narrow: Type, depth: number): boolean {
  if (wide.kind === 'unread' || wide.kind === 'variable') return true;
  if (wide.kind === 'union') return wide.options.some((it) => areRelated(it, narrow, depth - 1));
  if (wide.kind === 'primitive') return includesPrimitive(wide.id, narrow);
  if (wide.kind === 'array') return narrow.kind === 'array' && areRelated(wide.item, narrow.item, depth - 1);
  if (typesOf(narrow).some((it) => it.id === wide.id || haveRelatedArguments(wide, it, depth))) return true;
  // A class need not say that it implements an interface such as `Command` in order to be one.
  if (wide.kind !== 'object' || narrow.kind !== 'object' || wide.supertypes.length) return false;
  if (/^(class|enum|external)$/.test(wide.named?.kind ?? '')) return false;
  if (wide.named && narrow.named?.kind !== 'class' && wide.members.size >= narrow.members.size) return false;
  return [...wide.members].every(([name, { type }]) => {
    const member = narrow.members.get(name);
    return !!member && areRelated(type, member.type, depth - 1);
  });
}

function includesPrimitive(id: string, narrow: Type): boolean {
  if (/^(any|unknown|never)$/.test(id)) return true;
  if (narrow.kind !== 'primitive') return id === 'object';
  const literals: Record<string, RegExp> = { string: /^['"`]/, number: /^-?\d/, boolean: /^(true|false)$/ };
  return narrow.id === id || !!literals[id]?.test(narrow.text);
}
