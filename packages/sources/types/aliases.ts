import { isNothing, type Named, type Type, type Unread } from '../../model/declared.js';
import { Shape } from './shape.js';

/** These only describe a shape, as `{ … }` does. So two aliases of `Record<string, string>` are two types. */
const SHAPING = /^#(Record|Partial|Required|Readonly|Pick|Omit|Exclude|Extract)$/;

/** Whether an alias of this is only another way to write it. */
function standsAlone(target: Exclude<Type, Unread>): boolean {
  switch (target.kind) {
    case 'primitive':
    case 'variable':
    case 'promise':
      return true;
    case 'union':
      return !!target.named || target.options.filter((it) => !isNothing(it)).length === 1;
    default:
      return target.named ? !SHAPING.test(target.named.declaration) : target.id.startsWith('typeof ');
  }
}

/** A plain alias is its target. One of something that has no name gives it a name, and so an identity. */
export function aliased(target: Type, id: string, text: string, named: Named): Type {
  if (target.kind === 'unread' || standsAlone(target) || named.args.includes(target)) return target;
  return target instanceof Shape ? new Shape(id, text, named, target.makings) : { ...target, id, text, named };
}
