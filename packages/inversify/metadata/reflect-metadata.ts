// The build puts a copy of the package in this place. Its copies share their metadata through this registry.
const REGISTRY = Symbol.for('@reflect-metadata:registry');

/** Gives `Reflect` the functions that decorators call, unless a copy of the package has done so. */
export function installReflectMetadata(): void {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- An import would run at once.
  if (!(REGISTRY in Reflect)) require('reflect-metadata/lite');
}
