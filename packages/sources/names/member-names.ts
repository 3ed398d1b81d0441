import type { Node } from 'oxc-parser';
import { memberNameOf } from '../syntax/nodes.js';
import type { Entity } from './entities.js';
import type { NameResolver } from './name-resolver.js';
import { classOf, staticsOf } from './value-resolver.js';

/** The names that a module exports, or that a value is seen to have. Each may be a type or a value. */
export function namesIn(entity: Entity | undefined, names: NameResolver): string[] {
  if (entity?.kind === 'module') {
    const { scope } = entity;
    const { exportAssignment } = scope;
    const inner =
      exportAssignment &&
      names.unlessCircular(`names in ${scope.prefix}`, 'value', () => {
        return (['value', 'namespace'] as const).flatMap((it) => namesIn(names.follow(exportAssignment, it), names));
      });
    return [...new Set([...scope.exports.keys(), ...names.starExports.of(scope).names.keys(), ...(inner ?? [])])];
  }
  if (entity?.kind !== 'symbol') return [];
  const found = names.values.classChain(entity).flatMap((it) => {
    if (it.kind !== 'symbol') return [];
    const declared = classOf(it);
    const statics = declared ? staticsOf(declared) : [];
    const properties = it.declarations.flatMap(({ node }): Node[] =>
      node.type === 'ObjectExpression' ? node.properties : [],
    );
    const assignedMembers = [...(it.assignedMembers?.keys() ?? [])].filter((key) => !key.startsWith('prototype.'));
    return [
      ...(it.namespace?.exports.keys() ?? []),
      ...assignedMembers,
      ...[...statics, ...properties].flatMap((node) => memberNameOf(node) ?? []),
    ];
  });
  return [...new Set(found)];
}
