import { dirname, join } from 'node:path';
import { glob } from 'tinyglobby';
import { Locator } from '../../loader/finding/locator.js';
import type { Definition, Name } from '../../model/definitions.js';
import { makersOf } from '../../model/merging/cases.js';
import { isPath } from '../../model/reading/names.js';
import { entriesOf } from '../../project/disk.js';
import { stemOf, upFrom } from '../../project/paths.js';
import { formatOf } from '../../providers/formats/formats.js';
import type { ConfigContents } from './config-contents.js';

/** How deep the search for configs goes. It bounds the work when the workspace is a whole home folder. */
const DEEPEST = 8;

/** The files under a folder that have the extension of a config. */
export async function filesUnder(folder: string): Promise<string[]> {
  const options = { cwd: folder, deep: DEEPEST, followSymbolicLinks: false, ignore: ['**/node_modules'] };
  return (await glob('**/*', options)).filter(formatOf).map((it) => join(folder, it));
}

/** The files with a config's extension beside and above a file, where its base or importer is most likely to be. */
export function filesAbove(path: string): string[] {
  const paths = [...upFrom(dirname(path))].flatMap((folder) => entriesOf(folder).map(({ name }) => join(folder, name)));
  return paths.filter(formatOf);
}

export const hasDefaultName = (path: string): boolean => stemOf(path) === 'castlist';

const NAMES_SCHEMA = /\$schema\b.*\bcastlist\/schema\.json/;

/** A quick test that rules out most other tools' files before they are parsed. */
export const mayBeConfig = (path: string, text: string): boolean =>
  formatOf(path) === 'properties' || NAMES_SCHEMA.test(text) || /\b(bindings|imports|scan)["']?\s*:/.test(text);

const namesOf = ({ source }: Definition): Name[] => makersOf(source).flatMap((it) => ('name' in it ? it.name : []));

/** Whether a name evidently refers to a class or an export, unlike the paths and dotted words in other tools' files. */
async function isOfCode(name: Name, locator: Locator): Promise<boolean> {
  const { module, members } = name;
  const isClass = members.some((it) => /^\p{Lu}/u.test(it));
  if (module !== undefined && isPath(module) && isClass && !/\.(?![cm]?[jt]sx?$)[a-z]{2,4}$/.test(module)) return true;
  if (module === undefined ? !isClass : !members.length && !isPath(module)) return false;
  return (await locator.locate(name).catch(() => [])).length > 0;
}

/** Whether a file that is not named castlist is a config all the same, by what it and its imports say. */
export async function isConfig(path: string, contents: ConfigContents): Promise<boolean> {
  const { document, tree } = contents.files.get(path) ?? {};
  if (!document) return false;
  if (NAMES_SCHEMA.test(document.text) || (document.format === 'properties' && /^\s*castlist\./m.test(document.text)))
    return true;
  const { layers, report } = contents.environments[0]!;
  const definitions = layers.flatMap((it) => it.definitions);
  const locator = new Locator({});
  for (const name of definitions.flatMap(namesOf)) if (await isOfCode(name, locator)) return true;
  if (document.format === 'properties' || !tree || report.problems.some(({ code }) => code === 'unknown-key'))
    return false;
  // All its keys are castlist's. Count it if it scans sources, or if a binding is a map with a valid source.
  const scans = layers.some(({ scan }) => scan.some(({ glob }) => /\.[cm]?[jt]sx?$/.test(glob)));
  return scans || definitions.some(({ tree, source }) => tree?.kind === 'map' && source && source.kind !== 'broken');
}
