import type { Node } from 'oxc-parser';
import { keyOf } from '../syntax/nodes.js';
import type { Entity } from './entities.js';
import type { Names } from './names.js';
import { classOf, staticsOf } from './values.js';

/** The names that a module exports, or that a value is seen to have. Each may be a type or a value. */
export function namesIn(entity: Entity | undefined, names: Names): string[] {
  if (entity?.kind === 'module') {
    const { scope } = entity;
    const { whole } = scope;
    const inner =
      whole &&
      names.guarded(`names in ${scope.prefix}`, 'value', () => {
        return (['value', 'namespace'] as const).flatMap((it) => namesIn(names.follow(whole, it), names));
      });
    return [...new Set([...scope.exports.keys(), ...names.stars.of(scope).names.keys(), ...(inner ?? [])])];
  }
  if (entity?.kind !== 'own') return [];
  const found = names.values.lineage(entity).flatMap((it) => {
    if (it.kind !== 'own') return [];
    const declared = classOf(it);
    const statics = declared ? staticsOf(declared) : [];
    const properties = it.declarations.flatMap(({ node }): Node[] =>
      node.type === 'ObjectExpression' ? node.properties : [],
    );
    const attached = [...(it.attached?.keys() ?? [])].filter((key) => !key.startsWith('prototype.'));
    return [
      ...(it.inner?.exports.keys() ?? []),
      ...attached,
      ...[...statics, ...properties].flatMap((node) => keyOf(node) ?? []),
    ];
  });
  return [...new Set(found)];
}
