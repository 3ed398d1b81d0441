import type { HiddenBases, Named, Type } from '../../model/declared.js';
import { externalText, idOf, type ExternalName } from '../names/entities.js';
import { genericId, genericText } from './compose.js';
import { basesOfComputed } from './hidden-bases.js';
import { canonicalName, hostBasesOf, hostValueOf } from './node-classes.js';
import { LazyObjectType, type ObjectDefinition } from './object-type.js';
import { utilityType } from './utility-types.js';

/** Types whose declarations are not read: those of the language, of Node, and of packages that ship no types. */

const DERIVING_UTILITIES = /^(Pick|Omit|Partial|Required)$/;
const COMPUTING_UTILITIES =
  /^(Exclude|Extract|ReturnType|InstanceType|(Constructor)?Parameters|(Upper|Lower)case|(Unc|C)apitalize)$/;
/** The common globals of the language and of Node that are only types, and so are not found on `globalThis`. */
const STANDARD_TYPES =
  /^(NodeJS|Intl)\.|^(Async)?(Iterable|Iterator|IterableIterator|Generator|Disposable)$|^(Record|Readonly(Array|Map|Set)?|(Array|ArrayBuffer|Promise)Like|Awaited|NonNullable|NoInfer|PropertyKey|BufferEncoding)$/;

/** Whether a global belongs to the language or to Node. Any other may be declared by the project. */
export function isStandardGlobal(global: ExternalName): boolean {
  const name = global.path.join('.');
  return [STANDARD_TYPES, DERIVING_UTILITIES, COMPUTING_UTILITIES].some((it) => it.test(name)) || !!hostValueOf(global);
}

/** The standard classes that other libraries often extend. */
const COMMON_BASES = /^node:(events|stream|net|http)#|^#(EventTarget|Event|Error|NodeJS\.\w*(Emitter|Stream))$/;

/** A type whose declaration is not read may extend a common base, or another unread type from the same place. */
function unreadBases(external: ExternalName, declaration: string): HiddenBases {
  const reason = `the declaration of ${externalText(external)} is not read`;
  return {
    reason,
    mayInclude({ named, hiddenBases }) {
      if (!named || named.declaration === declaration) return false;
      // A global may extend any other global, also one that the project declares.
      const isSibling =
        named.declaration.startsWith(`${external.key}#`) && (!!hiddenBases || named.kind !== 'external');
      return isSibling || COMMON_BASES.test(named.declaration);
    },
  };
}

function definitionOf(external: ExternalName, args: readonly Type[], text: string): ObjectDefinition {
  const global = external.key ? '' : external.path.join('.');
  if (DERIVING_UTILITIES.test(global)) return { form: 'mapped', derivedFrom: args[0] };
  if (global === 'Record' || global === 'Readonly') return { form: 'mapped' };
  if (COMPUTING_UTILITIES.test(global)) return { form: 'computed', hiddenBases: basesOfComputed(text, () => args) };
  const isStandard = external.key ? external.key.startsWith('node:') : isStandardGlobal(external);
  return { hiddenBases: isStandard ? undefined : unreadBases(external, idOf(external)) };
}

export function externalType(written: ExternalName, args: readonly Type[]): Type {
  const workedOut = written.key ? undefined : utilityType(written.path.join('.'), args);
  if (workedOut) return workedOut;
  const external = canonicalName(written);
  const named: Named = { kind: 'external', declaration: idOf(external), name: externalText(external), args: [...args] };
  const text = genericText(named.name, args);
  const definition = definitionOf(external, args, text);
  const bases = hostBasesOf(external).map((it) => externalType(it, []));
  const bare = new LazyObjectType(named.declaration, named.name, named, { ...definition, bases });
  if (!args.length) return bare;
  // The defaults of its type parameters are not known, so `Emitter<Events>` also has the id of a bare `Emitter`.
  return new LazyObjectType(genericId(named.declaration, args), text, named, { ...definition, bases: [bare] });
}
