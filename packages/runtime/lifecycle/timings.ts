import { tokenOf, type NodeInfo } from '../recipe.js';
import type { Timing } from '../services.js';
import { Wait, type LifecycleStep } from './wait.js';

/** One call of a constructor, factory or method. The times are those of `performance.now()`. */
export interface StepTime {
  readonly step: LifecycleStep;
  readonly start: number;
  /** When the call returned. It held the thread until then, and from then until `end` it was awaited. */
  readonly returned: number;
  readonly end: number;
}

type MutableTiming = { -readonly [K in keyof Timing]: Timing[K] };

/** How many timings are kept for one singleton, which reloads and retries may build any number of times. */
const MOST_KEPT = 40;

/** A promise that settles within this many microtasks was waiting for no timer and no I/O. */
const FEW_MICROTASKS = 8;

const now = (): number => (globalThis.performance ?? Date).now();

async function afterFewMicrotasks(): Promise<void> {
  for (let count = 0; count < FEW_MICROTASKS; count++) await undefined;
}

/** Measures the steps of a container's singletons. It holds no node and no object, so a reload frees those as ever. */
export class Timings {
  /** If set, the steps of transients are measured too, and it is told of every step. */
  observer: ((time: StepTime) => void) | undefined;
  readonly #byId = new Map<string, MutableTiming[]>();
  /** The latest timing of each object. Several methods of one step, such as `calls` and `init`, share it. */
  readonly #latest = new WeakMap<object, { id: string; timing: MutableTiming }>();
  /** By the context of a singleton: when the latest `@promise` that it holds was settled. */
  readonly #promiseSettled = new WeakMap<object, number>();
  /** How long the measured calls have held the thread in all. What it gains during a step is not that step's own. */
  #busy = 0;

  /** The timings so far, the earliest first. */
  list(): Timing[] {
    return [...this.#byId.values()].flatMap((all) => all.map((it) => ({ ...it }))).sort((a, b) => a.start - b.start);
  }

  /** Runs a step and measures it. `run` gives a `Wait` if the step goes on after it has returned. */
  measure(step: LifecycleStep, run: () => unknown): unknown {
    const called = now();
    const busyBefore = this.#busy;
    let result;
    try {
      return (result = run());
    } finally {
      // A build function first gets its dependencies, and so may have built some of them.
      const start = called + (this.#busy - busyBefore);
      const returned = Math.max(start, now());
      this.#busy += returned - start;
      const time = { step, start, returned, end: returned };
      if (result instanceof Wait) this.#recordWhenOver(result, time);
      else this.#record(time);
    }
  }

  /** A step that is under way when its object's `@promise` settles is taken to have been waiting for that. */
  notePromiseSettled(context: object): void {
    this.#promiseSettled.set(context, now());
  }

  #recordWhenOver({ promise }: Wait, time: StepTime): void {
    const busyBefore = this.#busy;
    let hasWaited = false;
    void afterFewMicrotasks().then(() => (hasWaited = true));
    const record = (): void => {
      // An async function that awaits nothing slow is still heard of only after the other constructors have run.
      const end = hasWaited ? now() : now() - (this.#busy - busyBefore);
      const { step, start, returned } = time;
      const settled = step.node.singleton && this.#promiseSettled.get(step.node.singleton.context);
      const waited = Math.max(0, (settled ?? 0) - returned);
      this.#record({ step, start: start + waited, returned: returned + waited, end: Math.max(returned + waited, end) });
    };
    promise.then(record, record);
  }

  #record(time: StepTime): void {
    this.observer?.(time);
    const { step, start, end } = time;
    if (!step.node.singleton) return;
    const { id } = step.node.recipe;
    const object = Object(step.object) as object;
    const latest = this.#latest.get(object);
    if (latest?.id === id && latest.timing.step === step.kind) latest.timing.duration += end - start;
    else {
      const timing = { token: tokenOf(step.node), step: step.kind as Timing['step'], start, duration: end - start };
      this.#add(step.node, timing);
      this.#latest.set(object, { id, timing });
    }
  }

  #add({ recipe: { id } }: NodeInfo, timing: MutableTiming): void {
    this.#byId.set(id, [...(this.#byId.get(id) ?? []), timing].slice(-MOST_KEPT));
  }
}
