import { typesOf, type DeclaredClass, type Type } from '../../model/declared.js';

/** Says whether a type argument of a pattern stands for any type. `met` is the argument that it is compared with. */
type Wildcard = (argument: Type, met: Type) => boolean;

export const isVariable = (type: Type): boolean => type.kind === 'variable';

/** Whether `type` equals `pattern`, where a wildcard among the pattern's type arguments equals any type. */
export function covers(pattern: Type, type: Type, isWild: Wildcard = isVariable): boolean {
  if (pattern.kind === 'unread' || type.kind === 'unread') return false;
  const fits = (argument: Type, met: Type | undefined): boolean =>
    !!met && (isWild(argument, met) || covers(argument, met, isWild));
  const [wanted, had] = [pattern.named, type.named];
  if (pattern.id === type.id) return true;
  if (!wanted && pattern.kind === 'array' && type.kind === 'array') {
    return (pattern.readonly || !type.readonly) && fits(pattern.item, type.item);
  }
  if (!wanted?.args.length || wanted.declaration !== had?.declaration) return false;
  return wanted.args.every((it, index) => fits(it, had.args[index]));
}

/** Infers the type arguments of a generic class from the `known` types that it extends or implements. The rest keep their defaults. */
export function specialised(declared: DeclaredClass, known: readonly Type[]): DeclaredClass {
  if (!known.length || !declared.applied || declared.type.kind === 'unread') return declared;
  const defaults = declared.type.named?.args ?? [];
  if (!defaults.length) return declared;
  const open = defaults.map(({ text }, index): Type => ({ kind: 'variable', id: `?${index}`, text }));
  const chosen = new Map<Type, Type>();
  for (const pattern of typesOf(declared.applied(open).type)) {
    for (const type of known) {
      const found: [number, Type][] = [];
      const isOpen: Wildcard = (argument, met) => {
        const index = open.findIndex((it) => 'id' in it && 'id' in argument && it.id === argument.id);
        if (index >= 0 && !isVariable(met)) found.push([index, met]);
        return index >= 0;
      };
      if (!covers(pattern, type, isOpen)) continue;
      for (const [index, met] of found) if (!chosen.has(open[index]!)) chosen.set(open[index]!, met);
    }
  }
  return chosen.size ? declared.applied(open.map((it, index) => chosen.get(it) ?? defaults[index]!)) : declared;
}
