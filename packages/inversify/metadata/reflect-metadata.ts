// The build puts a copy of the package in this file's place.

/** Gives `Reflect` the metadata functions that decorators call. */
export function loadReflectMetadata(): void {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- An import would run at once.
  require('reflect-metadata/lite');
}
