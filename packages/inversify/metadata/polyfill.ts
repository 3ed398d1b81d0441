import { loadReflectMetadata } from './reflect-metadata.js';

// Decorators keep their metadata in a polyfill on `Reflect`. There are several, and one that is loaded over another may
// break it or hide what it holds. So castlist brings its own only if the application has none.

type GetOwnMetadata = (key: string, target: object) => unknown;

const current = (): GetOwnMetadata | undefined => (Reflect as { getOwnMetadata?: GetOwnMetadata }).getOwnMetadata;

/** The reader of each polyfill that has been in charge, oldest first. */
const readers = new Set<GetOwnMetadata>();

/** Call this before the application's modules are imported: they may use decorator metadata without a polyfill. */
export function ensurePolyfill(): void {
  if (!current()) loadReflectMetadata();
  readers.add(current()!);
}

/** The metadata of the class itself, without its bases'. It is found even if another polyfill has taken over since. */
export function ownMetadata<T>(key: string, target: object): T | undefined {
  const reader = current();
  if (reader) readers.add(reader);
  let found: unknown;
  for (const read of readers) found = read(key, target) ?? found;
  return found as T | undefined;
}

/** Importing inversify 7 or 8 loads reflect-metadata. The function that this gives puts the present polyfill back. */
export function savePolyfill(): () => void {
  const isMetadataFunction = (name: string): boolean => /metadata|^decorate$/i.test(name);
  const saved = Object.entries(Object.getOwnPropertyDescriptors(Reflect)).filter(([name]) => isMetadataFunction(name));
  return () => {
    for (const name of Object.getOwnPropertyNames(Reflect).filter(isMetadataFunction))
      Reflect.deleteProperty(Reflect, name);
    for (const [name, descriptor] of saved) Reflect.defineProperty(Reflect, name, descriptor as PropertyDescriptor);
  };
}
