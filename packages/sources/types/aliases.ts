import { isNothing, type Named, type Type, type Unread } from '../../model/declared.js';
import { LazyObjectType } from './object-type.js';

/** These only describe a shape, as `{ … }` does. So two aliases of `Record<string, string>` are two types. */
const UTILITY_TYPES = /^#(Record|Partial|Required|Readonly|Pick|Omit|Exclude|Extract)$/;

/** Whether an alias of this is only another way to write it. */
function hasOwnIdentity(target: Exclude<Type, Unread>): boolean {
  switch (target.kind) {
    case 'primitive':
    case 'variable':
    case 'promise':
      return true;
    case 'union':
      return !!target.named || target.options.filter((it) => !isNothing(it)).length === 1;
    default:
      return target.named ? !UTILITY_TYPES.test(target.named.declaration) : target.id.startsWith('typeof ');
  }
}

/** A plain alias is its target. One of something that has no name gives it a name, and so an identity. */
export function aliased(target: Type, id: string, text: string, named: Named): Type {
  if (target.kind === 'unread' || hasOwnIdentity(target) || named.args.includes(target)) return target;
  return target instanceof LazyObjectType
    ? new LazyObjectType(id, text, named, target.definition)
    : { ...target, id, text, named };
}
