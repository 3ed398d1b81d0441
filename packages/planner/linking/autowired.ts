import type { Injection } from '../../model/injection.js';
import type { Binding, Made, Reference, Value } from '../../model/definitions.js';
import type { Condition } from '../../model/merging/cases.js';
import type { Plan } from '../../model/plan/plan.js';
import type { Report } from '../../model/report.js';

/** A constructor or factory that takes dependencies: the source of a binding, one of its cases, or one of its wrappers. */
export interface Consumer {
  binding: Binding;
  piece: Made & { when?: Condition[] };
  /** Its index in `wrap`, if it is a wrapper. */
  wrapper?: number | undefined;
}

/** What one declared parameter gets. With neither `values` nor `decorator`, the parameter is left out. */
export interface Argument {
  parameter: string;
  /** The reason, as `explain` shows it. */
  why: string;
  /** One value, or any number for a rest parameter. */
  values?: Value[];
  /** The parameter's inversify decorator says what it gets. */
  decorator?: boolean;
}

/** What the linker asks of the package `autowiring`, which is loaded only for a config that needs it. */
export interface Autowired {
  /**
   * The argument for each declared parameter of a consumer, or undefined if its `args` or decorators give them all.
   * `parentBinds` tells whether the parent container serves a decorator. Problems go to `report`.
   */
  argumentsOf(
    consumer: Consumer,
    report: Report,
    parentBinds?: (injection: Injection) => boolean,
  ): { args: Argument[]; isFaulty: boolean } | undefined;
  /** Whether a reference uses a name that several scanned classes share. `review` reports those. */
  isShared(reference: Reference): boolean;
  /** Whether a name belongs to a scanned class that is not bound. */
  withholds(name: string): boolean;
  /** Records in the plan which services were scanned. It is called before any step is linked. */
  mark(plan: Plan): void;
  /** Checks what linking does not reach, such as the cases that are not selected. It is called after every step is linked. */
  review(report: Report): void;
}
