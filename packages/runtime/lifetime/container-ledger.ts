import { explain, type Fault } from '../fault.js';
import type { Problem } from '../problem.js';
import { sortByUse, type Disposer } from './disposers.js';
import { Ledger } from './ledger.js';
import { Roster, type Listed } from './roster.js';
import type { Wait } from './wait.js';

export interface Enrolled extends Ledger, Listed<Enrolled> {}

/** The ledger of the singletons. It also lists those of the scopes that have something to wait for or to dispose. */
export class ContainerLedger extends Ledger {
  /** How often a failed `start` has cleared it. A scope from before the last time has ended. */
  clearings = 0;
  /** Each is told of the container's own waits that are given up. */
  readonly onOverdue = new Set<(fault: Fault) => void>();
  readonly #scopes = new Roster<Enrolled>();
  /** The objects that it will dispose, and those that nobody may. */
  readonly #claimed = new WeakSet<object>();
  #conditions: { holds(): boolean; resolve(): void }[] = [];

  get isEnding(): boolean {
    return this.state === 'closing' || this.state === 'closed';
  }

  /** Whether it is open, and has not been cleared since its count was `clearings`. */
  isServing(clearings: number): boolean {
    return this.state === 'open' && this.clearings === clearings;
  }

  get hasLimit(): boolean {
    return this.limit !== Infinity;
  }

  /** Its own waits, then those of its scopes, each with its ledger. */
  allWaits(): [Wait, Ledger][] {
    const ledgers = [this, ...this.#scopes.list()];
    return ledgers.flatMap((ledger) => ledger.waits.list().map((wait): [Wait, Ledger] => [wait, ledger]));
  }

  /** Marks an object from outside, such as an override, so that no factory is taken for its maker. */
  borrow(object: unknown): void {
    if (Object(object) === object) this.#claimed.add(object as object);
  }

  isAnothers(object: unknown): boolean {
    return this.#claimed.has(object as object);
  }

  noteOverdue(fault: Fault): void {
    this.report(explain(fault.part, fault));
    for (const tell of this.onOverdue) tell(fault);
  }

  /** Adds to the problems of the disposal that is under way, if one is. */
  report(problems: readonly Problem[]): void {
    this.drain?.problems.push(...problems);
  }

  enrol(scope: Enrolled): void {
    if (this.drain) this.#closeScope(scope);
    this.#scopes.add(scope);
  }

  strike(scope: Enrolled): void {
    this.#scopes.remove(scope);
    if (this.drain) this.advance();
  }

  override limitTo(limit: number): void {
    super.limitTo(limit);
    if (this.drain) for (const scope of this.#scopes.list()) scope.limitTo(limit);
  }

  /** Ends the limit of a `start`. */
  liftLimit(): void {
    if (this.state !== 'open') return;
    this.limit = Infinity;
    for (const wait of this.waits.list()) wait.limitTo(Infinity);
  }

  /** Disposes everything, calls `forget`, and is open again. Meanwhile it serves only its disposers. */
  clear(forget: () => void): Promise<Problem[]> {
    this.state = 'clearing';
    this.clearings++;
    return new Promise((resolve) =>
      this.empty((problems) => {
        forget();
        if (this.state === 'clearing') this.state = 'open';
        resolve(problems);
      }),
    );
  }

  cleared(): Promise<void> {
    return this.until(() => this.state !== 'clearing');
  }

  /** Its disposers, in the order in which they would be called. */
  due(): Disposer[] {
    const disposers = [...this.disposers];
    sortByUse(disposers);
    return disposers.reverse();
  }

  /** Calls one of its disposers ahead of time. */
  async disposeNow(disposer: Disposer, problems: Problem[]): Promise<void> {
    const index = this.disposers.lastIndexOf(disposer);
    if (index < 0) return;
    this.disposers.splice(index, 1);
    const wait = this.dispose(disposer, problems);
    if (wait) await this.until(() => wait.isOver);
  }

  /** Resolves when `holds` does. It is asked now, and whenever a wait or a disposal has ended. */
  until(holds: () => boolean): Promise<void> {
    return new Promise((resolve) => (holds() ? resolve() : this.#conditions.push({ holds, resolve })));
  }

  override advance(): void {
    super.advance();
    if (!this.#conditions.length) return;
    const conditions = this.#conditions;
    this.#conditions = [];
    for (const condition of conditions) {
      if (condition.holds()) condition.resolve();
      else this.#conditions.push(condition);
    }
  }

  protected override isIdle(): boolean {
    return this.#scopes.isEmpty && super.isIdle();
  }

  protected override add(disposer: Disposer): void {
    if (disposer.isMaker) this.borrow(disposer.object);
    super.add(disposer);
  }

  protected override dispose(disposer: Disposer, problems: Problem[]): Wait | undefined {
    if (disposer.isMaker) this.#claimed.delete(disposer.object as object);
    return super.dispose(disposer, problems);
  }

  protected override empty(done: (problems: Problem[]) => void): void {
    super.empty(done);
    for (const scope of this.#scopes.list()) this.#closeScope(scope);
  }

  #closeScope(scope: Ledger): void {
    // A scope reports its timeouts as they come, whoever is closing it.
    scope.close(this.limit, (problems) => this.report(problems.filter(({ code }) => code !== 'timeout')));
  }
}
