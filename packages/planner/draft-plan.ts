import type { Stages } from '../autowiring/autowiring-input.js';
import { addDecorations } from '../inversify/decorations/add-decorations.js';
import { loadParent } from '../inversify/parent/named-parent.js';
import { parentOf, type ParentContainer } from '../inversify/parent/parent-container.js';
import { loadAll } from '../loader/load-all.js';
import type { Binding, Identifier, Layer } from '../model/definitions.js';
import { choicesOf } from '../model/merging/cases.js';
import { mergeIdentifiers } from '../model/merging/merge.js';
import type { Report } from '../model/report.js';
import { Variables } from '../runtime/variables/variables.js';
import type { StubLoader } from '../sources/stubs/stub-loader.js';
import { assemble, type Assembled } from './assemble.js';
import { Linker } from './linking/link.js';
import type { Settings } from './wiring-options.js';
import type { Preloaded, PreloadOptions } from './preload.js';
import { identifierRequests, requestsOf } from './requests.js';
import { noteLateVariables } from './variables/late.js';

export interface DraftOptions extends PreloadOptions {
  /** Lazy tokens to load at once. */
  eager?: ReadonlySet<string>;
}

/** Which of a config's modules a draft imports. */
export interface Selection {
  /** Tokens to bind even if they are scanned classes that nothing needs. */
  readonly entries: readonly string[];
  /** Whether a token's classes are imported, and the variables of its select and its `when` are required. */
  includes(token: string): boolean;
  /** Whether a lazy token's classes are imported at once. */
  isEager(token: string): boolean;
  importsIdentifier(identifier: Identifier): boolean;
}

export const EVERYTHING: Selection = {
  entries: [],
  includes: () => true,
  isEager: () => false,
  importsIdentifier: () => true,
};

/** A config that is merged and imported. Its linker has a plan whose services are yet to be linked. */
export interface Draft extends Assembled {
  layers: readonly Layer[];
  identifiers: readonly Identifier[];
  linker: Linker;
  parent: ParentContainer | undefined;
  /** No variable was read, so it has every case of each select, and no binding is off. */
  hasEveryCase: boolean;
}

export type MakeDraft = (selection: Selection, report: Report) => Promise<Draft>;

/** Merges the layers, chooses the cases, autowires, and imports what `selection` includes. */
export async function draftPlan(
  settings: Settings,
  options: DraftOptions,
  { reading, loader }: Preloaded,
  selection: Selection,
  report: Report,
): Promise<Draft> {
  const { files, variables, eager, noImport, sources } = options;
  const { layers } = reading;
  const identifiers = mergeIdentifiers(layers);
  const isLazy = ({ token, traits }: Binding): boolean =>
    !!variables && !!traits.lazy && !eager?.has(token) && !selection.isEager(token);
  // A token outside the selection chooses its case with these, so that its unset variables are not reported.
  const unreported = variables && new Variables(settings.variables);
  let parent: ParentContainer | undefined;
  const stages: Stages = {
    isLazy,
    choose(bindings, found) {
      const variablesOf = (token: string): Variables | undefined =>
        selection.includes(token) ? variables : unreported;
      return new Map([...bindings].map(([token, binding]) => [token, choicesOf(binding, variablesOf(token), found)]));
    },
    requests: (bindings, choices) => [
      ...requestsOf(new Map([...bindings].filter(([token]) => selection.includes(token))), choices, isLazy),
      ...identifierRequests(identifiers.filter((it) => selection.importsIdentifier(it))),
    ],
    async load(requests) {
      const loading = await loadAll(requests, loader, report);
      // The parent comes before the decorators are read, since its module may decorate the classes of a library.
      parent ??= await loadParent(settings, reading, loader, report);
      await addDecorations(requests, loading, report, { loader, sources });
      return loading;
    },
  };
  const { overrides, chained } = settings;
  const { finder } = loader;
  const assembly = { layers, reading, overrides, isForTool: !variables, files, sources, finder, selection, ...stages };
  const assembled = await assemble(assembly, report);
  const { bindings, choices, loaded, autowiring } = assembled;
  if (noImport) {
    const { reportNoImportLimits } = await import('./no-import-limits.js');
    reportNoImportLimits({ bindings, choices, loaded, loader: loader as StubLoader, report });
  }
  if (variables) noteLateVariables(settings, reading, bindings, choices, report);

  const linker = new Linker(
    bindings,
    { choices, loaded, identifiers, autowiring, parent: parentOf(parent), chained },
    report,
  );
  return { ...assembled, layers, identifiers, linker, parent, hasEveryCase: !variables };
}
