import type { Report } from '../model/report.js';
import { nearest } from '../runtime/nearest.js';
import type { Consumer } from './consumer.js';
import type { ImportedClasses } from './imported-classes.js';
import { isNamed } from './matching/match-type.js';
import type { Argument } from './parameters/argument.js';
import { allConsumers, type BoundConfig } from './scan/bind-scanned.js';

/**
 * The bindings that have a problem of their own and no known type, such as one whose class is misspelt. Parameters are
 * matched without them, which causes further problems that would vanish with the first. Those are not reported.
 */
export class FailedBindings {
  readonly #bound: BoundConfig;
  readonly #failed: Consumer[];

  /** `isReported` tells whether a token's problems are reported, which with `only` not all are. */
  constructor(bound: BoundConfig, { failed }: ImportedClasses, isReported: (token: string) => boolean) {
    this.#bound = bound;
    const hasFailed = ({ piece: { source }, binding: { history } }: Consumer): boolean => {
      // An amendment of a token that nothing binds is broken too, but never had a type to lose.
      if (source.kind === 'broken') return history.some((it) => it.source ?? it.misspelt);
      return 'name' in source && failed.has(source.name);
    };
    const isUntyped = ({ binding }: Consumer): boolean => !bound.index.types.of(binding.token).length;
    this.#failed = allConsumers(bound).filter((it) => hasFailed(it) && isReported(it.binding.token) && isUntyped(it));
  }

  /** Whether what is wrong or doubtful about an argument may come of a failed binding, or of a file that was not read. */
  mayExplain({ point, match, problem }: Argument, report: Report): boolean {
    if (!this.#failed.length && !report.incomplete) return false;
    if (!problem || this.#standsInForFailed(point.consumer)) return true;
    // A binding of the config would have served the parameter, or have won over the scanned classes.
    if (match?.kind === 'several') return match.rivals[0]!.rank === 'scanned';
    return match?.kind === 'none' && isNamed(match.type);
  }

  /** Whether a consumer is the scanned class that a failed binding meant to name, and so lacks that binding's `args`. */
  #standsInForFailed({ binding }: Consumer): boolean {
    const scanned = binding.history.length === 1 ? this.#bound.scanned.byToken.get(binding.token) : undefined;
    const names = this.#failed.flatMap(({ piece: { source } }) =>
      'name' in source ? source.name.members.slice(-1) : [],
    );
    return !!scanned && (names.includes(scanned.declared.name) || !!nearest(scanned.declared.name, names));
  }
}
