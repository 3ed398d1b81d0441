import { fail } from '../problem.js';
import { tokenOfId, type Recipe } from '../recipe.js';

/** For each container, the scope in which the caller is running. */
type Store = ReadonlyMap<CurrentScope, object | undefined>;

interface Storage {
  getStore(): Store | undefined;
  run<T>(store: Store, work: () => T): T;
}

/** All containers share one `AsyncLocalStorage`, since each that was ever used slows down every promise of the process. */
let storage: Storage | undefined;

/** The class is looked up, and not imported, so that the runtime can be bundled for hosts that lack it. */
function createStorage(): Storage | undefined {
  type Host = { AsyncLocalStorage?: new () => Storage } | undefined;
  const asyncHooks: Host = globalThis.process?.getBuiltinModule?.('node:async_hooks');
  const Class = asyncHooks?.AsyncLocalStorage ?? (globalThis as Host)!.AsyncLocalStorage;
  return Class && new Class();
}

/** Tracks which of a container's scopes the caller is running in. It does nothing until a binding uses `@current`. */
export class CurrentScope {
  isEnabled = false;

  /** Begins tracking, for a binding that uses `@current`. It throws if the host cannot. */
  enable({ id, at }: Recipe): void {
    storage ??= createStorage();
    this.isEnabled = storage !== undefined;
    if (this.isEnabled) return;
    const token = tokenOfId(id);
    fail('invalid-value', `"${token}" uses @current, which needs AsyncLocalStorage, and this host has none`, at, {
      token,
      hint: `Make ${token} scoped and inject the service itself. In a Cloudflare Worker, set the flag nodejs_compat.`,
    });
  }

  get(): object | undefined {
    return this.isEnabled ? storage!.getStore()?.get(this) : undefined;
  }

  /** Runs `work`, and all that follows from it, in `scope` or, with undefined, outside every scope. */
  run<T>(scope: object | undefined, work: () => T): T {
    if (!this.isEnabled || this.get() === scope) return work();
    return storage!.run(new Map(storage!.getStore()).set(this, scope), work);
  }
}
