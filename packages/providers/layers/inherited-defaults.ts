import type { Defaults, Definition, Layer } from '../../model/definitions.js';
import { append } from '../../model/groups.js';
import type { Position } from '../../model/position.js';
import type { Report } from '../../model/report.js';
import { some } from '../../runtime/nearest.js';

/** The line that imports a file, and the default scope that is in force there. */
export interface ImportSite {
  at: Position;
  scope: Defaults['scope'];
  isGlob: boolean;
}

/** What is known of a bound token after the layers so far. */
interface Bound {
  hasScope: boolean;
  builds: boolean;
  /** It was imported by a glob and has tags. Such a plug-in is not expected to get its importer's default scope. */
  isPlugIn: boolean;
  /** Set if it was bound by an import whose importer has a default scope. */
  site: ImportSite | undefined;
}

const BUILDING = ['class', 'factory', 'method', 'select'];

/** Passes a file's `defaults` on to the new tokens of its overlays, and notes where they do not reach an import. */
export class InheritedDefaults {
  readonly #bound = new Map<string, Bound>();

  /**
   * Gives the new tokens of the next layer the `inherited` defaults of the file that it overlays. A token that is bound
   * already keeps its own, or else it would have one scope with the overlay and another without.
   */
  addLayer({ definitions, scan }: Layer, inherited: Defaults, site: ImportSite | undefined): void {
    for (const entry of scan) entry.defaults = { ...inherited, ...entry.defaults };
    for (const definition of definitions) {
      definition.ownDefaults = definition.defaults;
      if (!this.#bound.has(definition.token)) definition.defaults = { ...inherited, ...definition.defaults };
      this.#record(definition, site);
    }
  }

  /** Notes imported bindings that are transient although their importer has a default scope. */
  noteUnreached(report: Report): void {
    const tokensAt = new Map<ImportSite, string[]>();
    for (const [token, { hasScope, builds, isPlugIn, site }] of this.#bound) {
      if (hasScope || isPlugIn || !builds || !site?.scope || site.scope.value === 'transient') continue;
      append(tokensAt, site, token);
    }
    for (const [{ at, scope }, tokens] of tokensAt) {
      const names = `${some(tokens.map((it) => `"${it}"`))} ${tokens.length > 1 ? 'are' : 'is'}`;
      const fact = `the default scope ${scope!.value} does not pass into an import, so ${names} transient`;
      report.note({ message: `${fact}. State a scope in the imported file's own defaults.`, at, token: tokens[0] });
    }
  }

  #record({ token, source, traits, defaults, remove }: Definition, site: ImportSite | undefined): void {
    const isPlugIn = !!site?.isGlob && !!(traits.tags ?? defaults.tags)?.length;
    const bound = this.#bound.get(token) ?? (source && { hasScope: false, builds: false, isPlugIn, site });
    if (remove || !bound) {
      this.#bound.delete(token);
      return;
    }
    bound.hasScope ||= !!(traits.scope ?? (source && defaults.scope));
    if (source) bound.builds = BUILDING.includes(source.kind);
    this.#bound.set(token, bound);
  }
}
