import type { Unread } from '../../model/declared.js';
import { foreignName, type Entity } from '../names/entities.js';
import type { Names } from '../names/names.js';
import { classOf } from '../names/values.js';
import { isFunction, keyOf } from '../syntax/nodes.js';

/** Why something may have more members than are seen, if it may. */
export function whyOpen(entity: Entity | undefined, names: Names): Unread | undefined {
  if (!entity || entity.kind === 'unread') return entity;
  if (entity.kind === 'foreign') {
    const isHere = entity.key.startsWith('node:') || (!entity.key && entity.path[0]! in globalThis);
    return isHere ? undefined : { kind: 'unread', reason: `only its host has ${foreignName(entity)}` };
  }
  if (entity.kind === 'module') {
    const { scope } = entity;
    const { whole, file } = scope;
    if (file.doubt) return { kind: 'unread', reason: `${file.name} sets its exports as it runs`, at: file.doubt };
    const sources = [...names.stars.of(scope).unlisted, whole && names.follow(whole, 'emitted')];
    const opened = (): Unread | undefined => sources.map((it) => whyOpen(it, names)).find(Boolean);
    return names.guarded(`open ${scope.prefix}`, 'emitted', opened);
  }
  if (entity.extended) {
    const { node, scope } = entity.extended;
    return scope.file.unread(`${scope.file.name} gives ${entity.name} members as it runs`, node);
  }
  if (classOf(entity)) {
    const last = names.values.lineage(entity).at(-1)!;
    return last.kind === 'own' && classOf(last) ? undefined : whyOpen(last, names);
  }
  const { node, scope } = entity.declarations[0]!;
  const closed =
    node.type === 'ObjectExpression'
      ? node.properties.every((it) => keyOf(it) !== undefined)
      : isFunction(node) || /^TS(Module|Enum)Declaration/.test(node.type);
  return closed ? undefined : scope.file.unread(`${scope.file.name} computes it as it runs`, node);
}
