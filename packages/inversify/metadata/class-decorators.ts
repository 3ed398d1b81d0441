import type { Decorations, Gap, Injection } from '../../model/injection.js';
import { inversify5And6 } from './inversify-5-6.js';
import { inversify7And8 } from './inversify-7-8.js';
import type { Class, ConstructorMetadata, ClassMetadata, ClassFacts, MetadataReader } from './metadata-reader.js';

/** What the declaration of a constructor says of one parameter. */
export interface DeclaredParameter {
  optional: boolean;
  /** The class that is its type, if it is one. */
  type: unknown;
}

const READERS = [inversify7And8, inversify5And6];

const NOTHING: ClassMetadata = {
  construction: { owner: undefined, parameters: [], byType: 'never' },
  props: new Map(),
  init: [],
  dispose: [],
  scope: undefined,
};

/**
 * The metadata of a class and its bases, or undefined if they have no decorators. Each class is read by the rules
 * of its own version, and one with no decorators by those of its base's. So a base that knows nothing of inversify,
 * such as EventEmitter, is not read at all, and is given no arguments.
 */
export function readDecorators(type: Class, facts: ClassFacts): ClassMetadata | undefined {
  const chain: Class[] = [];
  for (let it = type; it && it !== Function.prototype; it = Object.getPrototypeOf(it)) chain.unshift(it);
  let reader: MetadataReader | undefined;
  let result: ClassMetadata | undefined;
  for (const link of chain) {
    reader = READERS.find((it) => it.recognises(link)) ?? reader;
    result = reader?.extend(result ?? NOTHING, link, facts);
  }
  return result;
}

/** Whether a class can be treated as undecorated: it has its own constructor, and inherits no injections or hooks. */
export function isPlain(type: Class, { construction, props, init, dispose, scope }: ClassMetadata): boolean {
  if (construction.owner !== type || READERS.some((it) => it.recognises(type))) return false;
  return !(construction.parameters.length || props.size || init.length || dispose.length || scope);
}

function argument(
  construction: ConstructorMetadata,
  index: number,
  declared: DeclaredParameter | undefined,
): Injection | Gap {
  const { owner, parameters, byType, fallbackTypes, isLibraryBase } = construction;
  const stated = parameters[index] ?? { identifier: undefined, many: false, optional: false, byType: true };
  const hasDefault = index >= (owner?.length ?? 0);
  const gap = (why: Gap): Gap => (hasDefault || (declared?.optional ?? isLibraryBase) ? 'default' : why);
  if (typeof stated === 'string') return gap(stated);
  if (!stated.byType) return stated;
  if (hasDefault && byType === 'unlessDefault') return 'default';
  const type = declared ? declared.type : fallbackTypes?.[index];
  const identifier = stated.identifier ?? (byType === 'never' ? undefined : type);
  if (!identifier) return gap('undecorated');
  return { ...stated, identifier, optional: stated.optional || (hasDefault && byType === 'ifBound') };
}

/** Works out what each parameter gets. A type that is `declared` in the source stands in for an emitted one. */
export function decorationsOf(decorated: ClassMetadata, declared: readonly DeclaredParameter[] = []): Decorations {
  const { construction, ...members } = decorated;
  const length = Math.max(construction.parameters.length, construction.owner?.length ?? 0, declared.length);
  const args = Array.from({ length }, (_, index) => argument(construction, index, declared[index]));
  while (args.at(-1) === 'default') args.pop();
  return { ...members, args };
}
