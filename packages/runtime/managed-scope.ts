/**
 * The key of a scope's method that gives a `ManagedScope`. It is a registered symbol, since an HTTP adapter and a
 * container may come from two copies of castlist.
 */
export const MANAGE = Symbol.for('castlist.manageScope');

/** What castlist needs of a scope that it opens and disposes itself, for an HTTP request or an `@inScope` job. */
export interface ManagedScope {
  /** Whether the wiring uses `@current`. If not, `scope.run` only calls its function. */
  readonly isTracked: boolean;
  /** Says that the request or job is over, so that a shutdown no longer cuts it off. Only the first call counts. */
  finish(): void;
}
