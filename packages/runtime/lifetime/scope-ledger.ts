import { explain, pathBetween, type Fault } from '../fault.js';
import type { Part } from '../recipe.js';
import type { ContainerLedger, Enrolled } from './container-ledger.js';
import type { Disposer } from './disposers.js';
import { Ledger } from './ledger.js';
import type { Step, Wait, Waiter } from './wait.js';

/** The ledger of one scope. The container holds on to it only while it has something to wait for or to dispose. */
export class ScopeLedger extends Ledger implements Enrolled {
  previous: Enrolled | undefined;
  next: Enrolled | undefined;
  readonly #container: ContainerLedger;
  /** The scope's objects, its inputs among them. */
  readonly #objects: readonly unknown[];
  #isEnrolled = false;

  constructor(container: ContainerLedger, objects: readonly unknown[]) {
    super();
    this.#container = container;
    this.#objects = objects;
  }

  isAnothers(object: unknown): boolean {
    return this.#objects.includes(object) || this.#container.isAnothers(object);
  }

  noteOverdue(fault: Fault): void {
    const problems = explain(fault.part, fault);
    this.drain?.problems.push(...problems);
    this.#container.report(problems);
  }

  override wait(waiter: Waiter, part: Part, step: Step, method?: PropertyKey): Wait {
    this.#enrol();
    return super.wait(waiter, part, step, method);
  }

  /** A scope may stop waiting for a singleton, but leaves its construction to the container, for others may want it. */
  override giveUp(wait: Wait, how: string): void {
    if (wait.step !== 'singleton') return super.giveUp(wait, how);
    if (wait.isOver || this.#container.hasLimit) return;
    const stuck = this.#container.waits.list().find(({ part }) => pathBetween(wait.part, part));
    const fault = (stuck ?? wait).overdue(how);
    this.noteOverdue(fault);
    wait.fail(fault);
  }

  override advance(): void {
    super.advance();
    if (!this.#isEnrolled || this.drain || this.disposers.length || !this.waits.isEmpty) return;
    this.#isEnrolled = false;
    this.#container.strike(this);
  }

  protected override add(disposer: Disposer): void {
    this.#enrol();
    super.add(disposer);
  }

  #enrol(): void {
    if (this.#isEnrolled) return;
    this.#isEnrolled = true;
    this.#container.enrol(this);
  }
}
