import type { Node } from 'oxc-parser';
import type { Parameter } from '../../model/declared.js';
import { nameOf, pathOf } from '../syntax/nodes.js';
import { ALL, WHOLE } from '../syntax/scope.js';
import type { Context } from './context.js';

/** How a file reaches the name in a type such as `Db`, `store.Db` or `Repo<User>`. No import is followed. */
export function referenceOf(type: Node, { scope, variables }: Context): Parameter['reference'] {
  const [first, ...rest] = (type.type === 'TSTypeReference' && pathOf(type.typeName)) || [];
  if (first === undefined || variables.has(first)) return undefined;
  const top = scope.file.scope;
  const { from, typeOnly = false } = top.locals.get(first)?.link ?? {};
  if (from) {
    const whole = from.name === ALL || from.name === WHOLE;
    return { specifier: from.specifier, members: whole ? rest : [from.name, ...rest], typeOnly };
  }
  const exported = [...top.exports].find(([, links]) => links.some((it) => !it.from && nameOf(it.node) === first));
  return { specifier: undefined, members: [exported?.[0] ?? first, ...rest], typeOnly };
}
