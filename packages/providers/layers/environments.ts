import { append } from '../../model/groups.js';
import { Position } from '../../model/position.js';
import type { Report } from '../../model/report.js';
import { display, stemOf } from '../../project/paths.js';
import { didYouMean, nearest, some } from '../../runtime/nearest.js';
import { fail, type Place } from '../../runtime/problem.js';
import type { Files } from '../files.js';

/** The name of the environment that has no overlay. */
export const BASE = 'base';

/** The names in `'production,eu'`, weakest first. */
export function environmentNames(env: string | readonly string[]): string[] {
  const names = String(env)
    .split(',')
    .map((name) => name.trim().normalize());
  // A repeated name keeps its last, and so its strongest, position.
  return [...new Set(names.filter((name) => name && name !== BASE).reverse())].reverse();
}

function environmentHint(name: string, known: readonly string[]): string {
  const near = nearest(name, known) ?? known.find((it) => it.startsWith(name) || name.startsWith(it));
  return `${didYouMean(near)}The environments are ${some([`${BASE} (no overlay)`, ...known])}.`;
}

/** Notes, for `check`, that a container would refuse the environment which `CASTLIST_ENV` names. */
export function noteUnknownCastlistEnv(name: string, known: readonly string[], at: Place, report: Report): void {
  const fault = `CASTLIST_ENV names ${JSON.stringify(name)}, which has no overlay, so a start would fail.`;
  report.note({ message: `${fault} ${environmentHint(name, known)}`, at });
}

/** Reports an environment that was asked for by name and has no overlay. */
export function refuseEnvironment(name: string, known: readonly string[], at: Place, report: Report): void {
  const hint = environmentHint(name, known);
  report.add('unknown-environment', `the environment "${name}" has no overlay`, at, { env: name, hint });
}

const SHORT_NAMES: Record<string, string> = { prd: 'production', stg: 'staging', stage: 'staging', tst: 'test' };

/** A name in lower case, without stray quotes, and with a common abbreviation written out. */
function plainName(name: string): string {
  const bare = name.toLowerCase().replace(/^["'\s]+|["';\s]+$/g, '');
  return Object.hasOwn(SHORT_NAMES, bare) ? SHORT_NAMES[bare]! : bare;
}

/** Whether whoever set `asked` is likely to have meant the overlay. */
function resembles(asked: string, overlay: string): boolean {
  // A narrower overlay, such as production-eu, is not meant by the wider name.
  if (overlay.startsWith(asked)) return asked === overlay || (/^\p{L}{3,}$/u.test(overlay) && asked.length > 2);
  if (asked.startsWith(overlay)) return overlay.length > 2;
  // Test runners set NODE_ENV=test by themselves, and that is no misspelling of an overlay such as `west`.
  if (asked === 'test' && overlay[0] !== 't') return false;
  if (Math.abs(asked.length - overlay.length) > 2) return false;
  return asked.replace(/\d/g, '') !== overlay.replace(/\d/g, '') && nearest(asked, [overlay]) !== undefined;
}

/** Warns if `NODE_ENV` resembles an overlay's name. Other programs use it too, so it need not have an overlay. */
export function warnOfMisspeltNodeEnv(name: string, known: readonly string[], at: Place, report: Report): void {
  const alike = known.filter((it) => resembles(plainName(name), plainName(it)));
  if (!alike.length) return;
  const near = nearest(name, alike) ?? alike[0];
  const message = `NODE_ENV is ${JSON.stringify(name)}, which has no overlay, so none is applied for it. Did you mean ${near}?`;
  report.note({ message, at, warns: true });
}

/** The environment that `variant`, a file beside `path`, is named for. */
const environmentOf = (variant: string, path: string): string =>
  stemOf(variant)
    .slice(stemOf(path).length + 1)
    .normalize();

/** The files such as `a.base.yaml` beside `a.yaml`. */
export const baseVariantsOf = (path: string, files: Files): string[] =>
  files.variantsOf(path).filter((file) => environmentOf(file, path) === BASE);

/** The overlays beside a file, by environment. They are found by listing, so no name can lead out of the folder. */
export function overlaysOf(path: string, files: Files): Map<string, string[]> {
  const overlays = new Map<string, string[]>();
  for (const file of files.variantsOf(path)) {
    const name = environmentOf(file, path);
    if (name !== BASE && !file.endsWith('.schema.json')) append(overlays, name, file);
  }
  return overlays;
}

/** The only one of `paths`. Throws `duplicate` if there are several. */
export function onlyFile(paths: string[], what: string, hint: string): string {
  if (paths.length === 1) return paths[0]!;
  return fail('duplicate', `${paths.map(display).join(' and ')} are both ${what}`, new Position(display(paths[1]!)), {
    hint,
  });
}

/** The config file to use when none is named. */
export function defaultConfig(files: Files): string {
  const found = files.find(process.cwd(), 'default config', (name) => stemOf(name) === 'castlist');
  if (found.length) return onlyFile(found, 'a default config', 'Delete one, or say which with config or --config.');
  const hint = 'Start from its folder, name it with config or --config, or run "castlist init" to write one.';
  const message = `there is no castlist.yaml, .yml, .json or .properties in ${process.cwd()}`;
  return fail('file-not-found', message, {}, { hint });
}
