import { isNothing, type Named, type Type, type Unread } from '../../model/declared.js';
import { LazyObjectType } from './object-type.js';

/**
 * The compiler takes every alias for its target. Autowiring does so only if the target identifies a type by itself.
 * Otherwise the alias is a type of its own, so that `type Clock = () => Date` and `type Timer = () => Date` name two
 * services, as two interfaces would.
 */

/** These utility types only describe a shape, as `{ … }` does. So two aliases of `Record<string, string>` differ. */
const SHAPE_UTILITIES = /^#(Record|Partial|Required|Readonly|Pick|Omit|Exclude|Extract)$/;

function hasOwnIdentity(target: Exclude<Type, Unread>): boolean {
  switch (target.kind) {
    case 'primitive':
    case 'variable':
    case 'promise':
      return true;
    case 'union':
      return !!target.named || target.options.filter((it) => !isNothing(it)).length === 1;
    default:
      return target.named ? !SHAPE_UTILITIES.test(target.named.declaration) : target.id.startsWith('typeof ');
  }
}

/** The type that an alias of `target` stands for. The other arguments describe the alias. */
export function aliased(target: Type, id: string, text: string, named: Named): Type {
  // A global alias is known by its name wherever its declaration is not deployed, so it keeps that name everywhere.
  const isGlobal = id.startsWith('#');
  if (isGlobal && target.kind === 'primitive') return new LazyObjectType(id, text, named, { aliasOf: target });
  if (target.kind === 'unread' || hasOwnIdentity(target) || named.args.includes(target)) return target;
  if (target instanceof LazyObjectType) return target.renamed(id, text, named);
  return { ...target, id, text, named, aliasOf: target };
}
