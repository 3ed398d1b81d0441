import type { Definition } from '../../model/definitions.js';
import { isWhole } from '../../model/merging/merge.js';
import type { Report } from '../../model/report.js';
import { where } from '../../runtime/problem.js';

/** For each token, the definition that binds or removes it in a config and its imports. */
export type Claims = ReadonlyMap<string, Definition>;

export const claimsOf = (definitions: readonly Definition[]): Claims =>
  new Map(
    definitions.filter(({ source, remove }) => remove || (source && isWhole(source))).map((it) => [it.token, it]),
  );

/** Finds the tokens that sibling imports both bind. */
export class Rivalry {
  readonly #report: Report;
  /** A file may be reached by two ways, and what is overridden on one of them is no rival on the other. */
  readonly #overridden = new Set<Definition>();

  constructor(report: Report) {
    this.#report = report;
  }

  /** The claims of `siblings`, with those of their importer, or of an overlay, on top. */
  settle(siblings: readonly Claims[], stronger: Claims): Claims {
    if (!siblings.length) return stronger;
    const all = new Map(stronger);
    for (const claims of siblings) {
      for (const [token, claim] of claims) {
        const first = all.get(token);
        if (first === claim) continue;
        if (stronger.has(token)) this.#overridden.add(claim);
        else if (!first || !this.#stands(first)) all.set(token, claim);
        else if (this.#stands(claim)) {
          this.#report.add('duplicate', `"${token}" is bound by two imports`, claim.at, {
            token,
            hint: `The other is at ${where(first.at)}. Bind it in the file that imports both, to say which is meant.`,
          });
        }
      }
    }
    return all;
  }

  #stands(claim: Definition): boolean {
    return !claim.remove && !this.#overridden.has(claim);
  }
}
