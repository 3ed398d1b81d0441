import { Finder } from '../loader/finding/finder.js';
import { isRefused, locateAll, locatePreloads } from '../loader/finding/locate-all.js';
import { isBundled, refuseInBundle } from '../loader/host/bundle.js';
import { timedOpener, type ImportTime } from '../loader/importing/timed-opener.js';
import { Loader } from '../loader/loader.js';
import { merge, mergeIdentifiers } from '../model/merging/merge.js';
import type { Plan } from '../model/plan/plan.js';
import { Report } from '../model/report.js';
import { inNodeModules } from '../project/file-kinds.js';
import type { Files } from '../providers/files.js';
import { readSources, type Reading } from '../providers/read.js';
import type { Problem } from '../runtime/problem.js';
import { Variables } from '../runtime/variables/variables.js';
import { ensurePolyfill } from '../inversify/metadata/polyfill.js';
import { classTest } from './class-test.js';
import type { Settings } from './wiring-options.js';
import { chooseAll, identifierRequests, requestsOf } from './requests.js';
import type { SourceView } from './source-view.js';

export interface PreloadOptions {
  files: Files;
  /** These choose each select's case. Without them the plan has every case, and lazy bindings are loaded too. */
  variables?: Variables;
  /** Resolve packages as an ES module would, whatever the application is. */
  asModule?: boolean | undefined;
  /** Read the application's modules, and run none. */
  noImport?: boolean | undefined;
  sources: SourceView;
  /** If set, modules are imported one by one, and it is told how long each took. */
  onImport?: ((time: ImportTime) => void) | undefined;
}

export interface Preloaded {
  reading: Reading;
  loader: Loader;
  preload: Plan['preload'];
}

/** The values of the variables that choose the environment. Empty if the option `env` chooses it. */
const environmentChoice = ({ env }: Settings): string =>
  env === undefined ? process.env.CASTLIST_ENV || `NODE_ENV=${process.env.NODE_ENV}` : '';

/** Reads the config. In a bundle, a failure is reported as that of bundling, since the classes could not be loaded either. */
async function read(settings: Settings, files: Files, report: Report): Promise<Reading> {
  const options = { ...settings, namesClass: classTest() };
  if (!isBundled()) return readSources(options, files, report);
  const fault = 'the config cannot be used';
  const reading = await readSources(options, files, report).catch((cause) => refuseInBundle(fault, {}, cause));
  if (report.incomplete && !settings.importer) report.attempt(() => refuseInBundle(fault));
  return reading;
}

/** The names that the option `allow` refuses. They are found before any preload runs, with the variables as they are now. */
async function refusals(
  { layers }: Reading,
  finder: Finder,
  settings: Settings,
  options: PreloadOptions,
): Promise<Problem[]> {
  // Other problems are dropped here. The real pass finds them again.
  const trial = new Report();
  const bindings = merge(layers, settings.overrides, trial);
  const choices = chooseAll(bindings, options.variables && new Variables(settings.variables), trial);
  const requests = [...requestsOf(bindings, choices, () => false), ...identifierRequests(mergeIdentifiers(layers))];
  await locateAll(requests, finder, trial);
  return trial.problems.filter(({ code }) => code === 'not-allowed');
}

/**
 * Reads the config and runs its preloads. One of them may load a `.env` file, so no variable is read before this, and
 * if one names another environment, the config is read again for that.
 */
export async function readAndPreload(settings: Settings, options: PreloadOptions, report: Report): Promise<Preloaded> {
  const asked = environmentChoice(settings);
  const own = new Report();
  const reading = await read(settings, options.files, own);
  const { allow, importer, caller, roots } = settings;
  const anchors = roots ?? [reading.folder];
  const { disk } = options.sources;
  const allRoots = reading.layers.toReversed().flatMap(({ origin }) => origin?.roots ?? []);
  disk.applicationFolders = [...new Set([...allRoots.filter((it) => !inNodeModules(it)), reading.folder])];
  const finder = new Finder({ allow, importer, caller, asModule: options.asModule, anchors, disk });
  const opener = options.onImport ? timedOpener(finder.host, options.onImport) : finder.host;
  const loader = options.noImport ? await (await options.sources.reader()).loader(finder) : new Loader(finder, opener);
  if (!options.noImport) ensurePolyfill();

  const names = reading.layers.flatMap((layer) => layer.preload);
  const modules = await locatePreloads(names, loader.finder, own);
  const preload: Plan['preload'] = [];
  if (modules.length) own.include(await refusals(reading, loader.finder, settings, options));
  if (!isRefused(own)) {
    for (const it of modules) {
      const module = await loader.preload(it).catch((error) => own.absorb(error));
      // The recursion ends, because a module that has run does not run again.
      if (module && environmentChoice(settings) !== asked) return readAndPreload(settings, options, report);
      if (module) preload.push({ name: it.name, module });
    }
  }
  report.adopt(own);
  return { reading, loader, preload };
}
