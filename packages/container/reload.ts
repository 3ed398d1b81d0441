import { disposed, wiringOf } from '../runtime/find.js';
import type { Node } from '../runtime/node.js';
import { buildAll } from '../runtime/obtain.js';
import { failOn, type Problem } from '../runtime/problem.js';
import type { Wiring } from '../runtime/wiring.js';
import { compare, type Changes } from './changes.js';
import type { Generation } from './generation.js';
import type { Source } from './source.js';
import { singletonsOf, Wirings } from './wirings.js';

/** Moves a container from one wiring to the next: read, build what changed, swap. */
export class Reloader {
  current: Generation;
  /** Whether `start` has been called, after which added singletons are built too. */
  started = false;
  readonly #source: Source;
  readonly #wirings: Wirings;
  #reloads: Promise<unknown> = Promise.resolve();

  constructor(first: Generation, source: Source, onProblems: (problems: Problem[]) => void) {
    this.current = first;
    this.#source = source;
    this.#wirings = new Wirings(first.wiring, onProblems);
  }

  /** Reloads run one at a time, each reading the files as they then are. `vet` may throw to discard a reading. */
  reload(vet?: () => void): Promise<Changes> {
    const result = this.#reloads.then(() => this.#reload(vet));
    this.#reloads = result.catch(() => undefined);
    return result;
  }

  async #reload(vet?: () => void): Promise<Changes> {
    const { root_: root } = this.current.wiring;
    const old = wiringOf(root);
    const { loaded } = this.current;
    let next, known;
    // A lazy binding that is first used during the reading must be read as loaded too, or it would seem changed.
    do {
      known = loaded.size;
      next = await this.#source.read(this.current, vet);
      wiringOf(root);
    } while (known !== loaded.size);

    const { wiring } = next;
    const { changes, stale } = compare(this.current, next);
    const fresh = new Set<Node>();
    for (const node of singletonsOf(wiring)) {
      if (stale.has(node.recipe_.id)) fresh.add(node);
      else node.home_ = old.nodes_.get(node.recipe_.id)!.home_;
    }

    const abandon = this.#wirings.prepare(wiring);
    // More may fall due during a build: by a call of start, or the first use of a lazy singleton.
    for (let due; (due = [...fresh].filter((node) => this.#isDue(node, old))).length;) {
      for (const node of due) fresh.delete(node);
      const problems = await buildAll(due, root);
      if (problems.length || root.closing_) {
        failOn([...problems, ...(await abandon())]);
        disposed(root);
      }
    }
    this.current = next;
    await this.#wirings.swap(wiring);
    return changes;
  }

  /** Whether a new or changed singleton is built before the swap, and not left until it is asked for. */
  #isDue({ recipe_: recipe }: Node, old: Wiring): boolean {
    const was = old.nodes_.get(recipe.id);
    return recipe.lazy ? was?.home_?.$ != null : !!was || this.started;
  }
}
