import type { Unread } from '../../model/declared.js';
import { externalText, type Entity } from '../names/entities.js';
import type { NameResolver } from '../names/name-resolver.js';
import { classOf } from '../names/value-resolver.js';
import { isFunction, memberNameOf } from '../syntax/nodes.js';

/** Why a module or a value may have more members than its source shows. Undefined if all of them are seen. */
export function whyMembersAreUnknown(entity: Entity | undefined, names: NameResolver): Unread | undefined {
  if (!entity || entity.kind === 'unread') return entity;
  if (entity.kind === 'external') {
    const isHere = entity.key.startsWith('node:') || (!entity.key && entity.path[0]! in globalThis);
    return isHere ? undefined : { kind: 'unread', reason: `only its host has ${externalText(entity)}` };
  }
  if (entity.kind === 'module') {
    const { scope } = entity;
    const { exportAssignment, file } = scope;
    if (file.dynamicExportsAt)
      return { kind: 'unread', reason: `${file.name} sets its exports as it runs`, at: file.dynamicExportsAt };
    const sources = [
      ...names.starExports.of(scope).unknownModules,
      exportAssignment && names.follow(exportAssignment, 'emitted'),
    ];
    const opened = (): Unread | undefined => sources.map((it) => whyMembersAreUnknown(it, names)).find(Boolean);
    return names.unlessCircular(`open ${scope.prefix}`, 'emitted', opened);
  }
  if (entity.extendedBy) {
    const { node, scope } = entity.extendedBy;
    return scope.file.unread(`${scope.file.name} gives ${entity.name} members as it runs`, node);
  }
  if (classOf(entity)) {
    const last = names.values.classChain(entity).at(-1)!;
    return last.kind === 'symbol' && classOf(last) ? undefined : whyMembersAreUnknown(last, names);
  }
  const { node, scope } = entity.declarations[0]!;
  const closed =
    node.type === 'ObjectExpression'
      ? node.properties.every((it) => memberNameOf(it) !== undefined)
      : isFunction(node) || /^TS(Module|Enum)Declaration/.test(node.type);
  return closed ? undefined : scope.file.unread(`${scope.file.name} computes it as it runs`, node);
}
