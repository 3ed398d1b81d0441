// The build puts a copy of the package in this place. Its copies share their metadata, so the application's is not needed.

/** Gives `Reflect` the functions that decorators call. Only the first call does anything. */
// eslint-disable-next-line @typescript-eslint/no-require-imports -- An import would run at once.
export const installReflectMetadata = (): unknown => require('reflect-metadata/lite');
