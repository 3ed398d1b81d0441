/** Emits a `CastlistWarning`, for what is allowed but probably not meant. */
export function warn(message: string): void {
  if (typeof globalThis.process?.emitWarning === 'function') process.emitWarning(message, 'CastlistWarning');
  else console.warn(`CastlistWarning: ${message}`);
}
