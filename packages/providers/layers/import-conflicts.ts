import type { Definition } from '../../model/definitions.js';
import { isWhole } from '../../model/merging/merge.js';
import type { Report } from '../../model/report.js';
import { where } from '../../runtime/problem.js';

/** The tokens that a config and its imports bind or remove, each with the definition that does so. */
export type BoundTokens = ReadonlyMap<string, Definition>;

export const boundTokensOf = (definitions: readonly Definition[]): BoundTokens =>
  new Map(
    definitions.filter(({ source, remove }) => remove || (source && isWhole(source))).map((it) => [it.token, it]),
  );

/** Reports a token that two imports of one file both bind, unless the importer or an overlay overrides it. */
export class ImportConflicts {
  readonly #report: Report;
  /** A file may be imported twice. A definition that one importer overrides is no conflict for the other. */
  readonly #overridden = new Set<Definition>();

  constructor(report: Report) {
    this.#report = report;
  }

  /** Merges the tokens of `siblings`, under those of their importer or of an overlay, which are `stronger`. */
  merge(siblings: readonly BoundTokens[], stronger: BoundTokens): BoundTokens {
    if (!siblings.length) return stronger;
    const all = new Map(stronger);
    for (const sibling of siblings) {
      for (const [token, definition] of sibling) {
        const first = all.get(token);
        if (first === definition) continue;
        if (stronger.has(token)) this.#overridden.add(definition);
        else if (!first || !this.#isInForce(first)) all.set(token, definition);
        else if (this.#isInForce(definition)) {
          this.#report.add('duplicate', `"${token}" is bound by two imports`, definition.at, {
            token,
            hint: `The other is at ${where(first.at)}. Bind it in the file that imports both, to say which is meant.`,
          });
        }
      }
    }
    return all;
  }

  #isInForce(definition: Definition): boolean {
    return !definition.remove && !this.#overridden.has(definition);
  }
}
