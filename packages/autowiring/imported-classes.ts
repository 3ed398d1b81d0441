import type { Request } from '../loader/finding/locate-all.js';
import type { Loading } from '../loader/load-all.js';
import type { Loaded, Name, Source } from '../model/definitions.js';
import { once } from '../model/groups.js';
import type { Stages } from './autowiring-input.js';
import type { ConfigDeclarations } from './config-declarations.js';
import type { Consumer } from './consumer.js';

/** The classes and factories that autowiring has imported so far, over all of its rounds. */
export class ImportedClasses implements Loading {
  readonly loaded: Loading['loaded'] = new Map();
  readonly lazy: Loading['lazy'] = new Map();
  /** The names whose import failed. The loader has reported each. */
  readonly failed = new Set<Name>();
  /** The tokens for which each name was requested. That of a scanned class may change between rounds. */
  readonly #requested = new Map<Name, Set<string | undefined>>();
  readonly #stages: Stages;
  readonly #declarations: ConfigDeclarations;

  constructor(stages: Stages, declarations: ConfigDeclarations) {
    this.#stages = stages;
    this.#declarations = declarations;
  }

  /** Imports what has not been requested before, and gives the sources of those requests. */
  async add(requests: readonly Request[]): Promise<Request['source'][]> {
    const requested = this.#requested;
    const fresh = requests.filter(({ token, source: { name } }) => !requested.get(name)?.has(token));
    const round = await this.#stages.load(fresh);
    const takeOver = (): void => round.loaded.forEach((it, name) => this.loaded.set(name, it));
    takeOver();
    // A lazy import lands in its round's map later, and is taken over then.
    for (const [token, loads] of round.lazy) this.lazy.set(token, [...loads, async () => takeOver()]);
    for (const { token, source, lazy } of fresh) {
      once(requested, source.name, () => new Set()).add(token);
      if (!lazy && !this.loaded.has(source.name)) this.failed.add(source.name);
    }
    return fresh.map(({ source }) => source);
  }

  of(source: Source | Request['source']): Loaded | undefined {
    return 'name' in source ? this.loaded.get(source.name) : undefined;
  }

  /** Whether the next round will import a consumer's class, and may find decorators on its parameters. */
  awaitsDecorators({ binding, piece: { source } }: Consumer): boolean {
    if (source.kind !== 'class' || this.#requested.has(source.name) || this.#stages.isLazy(binding)) return false;
    return this.#declarations.mayBeDecorated(source);
  }
}
