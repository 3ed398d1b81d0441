import type { Loading } from '../loader/load-all.js';
import { Autowiring } from './autowiring.js';
import type { DecoratorsSoFar } from './scan/needed-classes.js';
import { unboundClasses } from './scan/scanned-tokens.js';
import { wire } from './bind-scanned.js';
import { isAutowired, type Layer, type Name } from '../model/definitions.js';
import type { Report } from '../model/report.js';
import type { Assembled, Assembly } from './stages.js';
import { DeclaredNames } from './config-declarations.js';
import { scanClasses } from './scan/scan-classes.js';
import { listScans } from './scan/scan-files.js';
import { refuseStale } from './stale-imports.js';

/** Arguments by name need only the declarations of their own classes. */
const matchesTypes = ({ scan, definitions }: Layer): boolean => scan.length > 0 || definitions.some(isAutowired);

/** Adds one round's loading to the whole. What is lazy arrives in the round's own map, so it is passed on then. */
function join(whole: Loading, round: Loading): void {
  const passOn = (): void => round.loaded.forEach((it, name) => whole.loaded.set(name, it));
  passOn();
  for (const [token, loads] of round.lazy) whole.lazy.set(token, [...loads, async () => passOn()]);
}

/**
 * Merges, matches and loads. What is needed is worked out from declarations before anything is imported, except past a
 * class with decorators: those show only once it is loaded, so that takes another round.
 */
export async function autowire(assembly: Assembly, report: Report): Promise<Assembled> {
  const { layers, overrides, finder, choose, requests, isLazy, load } = assembly;
  const reader = await assembly.sources.reader();
  const scanned = scanClasses(listScans(assembly, report), reader, assembly.files, report);
  const declarations = new DeclaredNames(reader, scanned);
  await declarations.locate(layers, finder);
  if (layers.some(matchesTypes)) declarations.readAhead();
  const classes = unboundClasses(scanned, layers, declarations);

  const loading: Loading = { loaded: new Map(), lazy: new Map() };
  const asked = new Map<Name, string | undefined>();
  const failed = new Set<Name>();
  let isWaiting: boolean;
  const decorators: DecoratorsSoFar = {
    of({ piece: { source } }) {
      const loaded = source.kind === 'class' ? loading.loaded.get(source.name) : undefined;
      return { decorations: loaded?.decorations, isLoaded: !!loaded };
    },
    awaits({ binding, piece: { source } }) {
      if (source.kind !== 'class' || asked.has(source.name) || isLazy(binding)) return false;
      const mayHaveAny = declarations.mayBeDecorated(source);
      isWaiting ||= mayHaveAny;
      return mayHaveAny;
    },
  };

  for (;;) {
    isWaiting = false;
    const wired = wire({
      layers,
      overrides,
      incomplete: report.incomplete,
      classes,
      declarations,
      decorators,
      choose,
    });
    const fresh = requests(wired.bindings, wired.choices).filter(
      ({ token, source }) => !asked.has(source.name) || asked.get(source.name) !== token,
    );
    join(loading, await load(fresh));
    for (const { token, source, lazy } of fresh) {
      asked.set(source.name, token);
      if (!lazy && !loading.loaded.has(source.name)) failed.add(source.name);
    }
    const hasNews = isWaiting || fresh.some(({ source }) => loading.loaded.get(source.name)?.decorations);
    if (classes.length && fresh.length && hasNews) continue;

    report.include(wired.report.problems);
    for (const note of wired.report.notes) report.note(note);
    refuseStale(wired, declarations, { loading, finder }, report);
    const autowiring = new Autowiring(wired, declarations, { loaded: loading.loaded, failed });
    return { bindings: wired.bindings, choices: wired.choices, ...loading, autowiring };
  }
}
