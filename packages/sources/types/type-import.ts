import type { Node } from 'oxc-parser';
import type { Parameter } from '../../model/declared.js';
import { nameOf, pathOf } from '../syntax/nodes.js';
import { NAMESPACE_IMPORT, REQUIRE_IMPORT } from '../syntax/lexical-scope.js';
import type { TypeContext } from './type-context.js';

/** The import through which a file gets the name in a type such as `Db`, `store.Db` or `Repo<User>`. No import is followed. */
export function referenceOf(type: Node, { scope, variables }: TypeContext): Parameter['reference'] {
  const [first, ...rest] = (type.type === 'TSTypeReference' && pathOf(type.typeName)) || [];
  if (first === undefined || variables.has(first)) return undefined;
  const top = scope.file.scope;
  const { from, typeOnly = false } = top.locals.get(first)?.alias ?? {};
  if (from) {
    const exportAssignment = from.name === NAMESPACE_IMPORT || from.name === REQUIRE_IMPORT;
    return { specifier: from.specifier, members: exportAssignment ? rest : [from.name, ...rest], typeOnly };
  }
  const exported = [...top.exports].find(([, aliases]) => aliases.some((it) => !it.from && nameOf(it.node) === first));
  return { specifier: undefined, members: [exported?.[0] ?? first, ...rest], typeOnly };
}

/** The imports of a type and of the types within it, as in `Current<Request>`, `() => Db` and `Db | undefined`. */
export function referencesWithin(type: Node, context: TypeContext): NonNullable<Parameter['reference']>[] {
  const inner = typesWithin(type).flatMap((it) => referencesWithin(it, context));
  return [referenceOf(type, context) ?? [], inner].flat();
}

function typesWithin(type: Node): Node[] {
  if (type.type === 'TSTypeReference') return type.typeArguments?.params ?? [];
  if (type.type === 'TSFunctionType') return [type.returnType.typeAnnotation];
  return type.type === 'TSUnionType' ? type.types : [];
}
