import { join } from 'node:path';
import picomatch from 'picomatch';
import type { Scan } from '../../model/definitions.js';
import type { Report } from '../../model/report.js';
import { stat } from '../../project/disk.js';
import { isDeclaration, isTypeScript, withoutExtension } from '../../project/file-kinds.js';
import { filesMatching } from '../../project/files-matching.js';
import { escapeParentheses, isGlob, splitGlob } from '../../project/globs.js';
import { inside } from '../../project/paths.js';
import { reason } from '../../runtime/problem.js';
import type { AutowiringInput } from '../autowiring-input.js';

const MODULE = /\.[cm]?[jt]sx?$/;
const GLOB_EXTENSION = /\.(\{[a-z,]+\}|[cm]?[jt]sx?)$/;
const NOT_THE_APPLICATION =
  /(^|\/)(node_modules|tests?|mocks?|__(tests?|mocks?|fixtures)__)\/|(_test|[.](test|spec|mock|e2e-spec|stories))\.[^./]+$/;

/** A module that an item of `scan` matches. */
export interface ScannedFile {
  file: string;
  root: string;
  item: Scan;
  /** The index of the item's layer. */
  layer: number;
}

/** A source and what is built from it are one module, so `!old/*.ts` keeps `old/a.js` out of a built tree. */
const asSource = (path: string): string => path.replace(/(?:\.d)?\.([cm]?)[jt]s(x?)$/, '.$1ts$2');

function excluder(exclusions: readonly Scan[], { glob }: Scan): (file: string) => boolean {
  const wantsSources = GLOB_EXTENSION.exec(glob)?.[1]!.includes('ts');
  const tests = exclusions.map(({ glob: text, roots }) => {
    const pattern = escapeParentheses(text.replace(/\/$/, ''));
    const matches = picomatch([pattern, `${pattern}/**`], { dot: true });
    return (file: string): boolean => roots.some((root) => matches(inside(root, file) ?? ''));
  });
  return (file) => {
    let spellings = [file, asSource(file)];
    if (wantsSources !== undefined)
      spellings = [wantsSources ? asSource(file) : file.replace(/(?:\.d)?\.([cm]?)ts(x?)$/, '.$1js$2')];
    return tests.some((test) => spellings.some(test));
  };
}

/** Sorts paths without regard to their extensions, so that sources and their built scripts come in the same order. */
function sortedByModule(paths: readonly string[]): string[] {
  return paths.toSorted((a, b) => (withoutExtension(a) < withoutExtension(b) ? -1 : 1));
}

/** The modules that a glob matches under a root. If a glob for `.ts` files finds none, it takes the built scripts, and the reverse. */
function modulesUnder(root: string, glob: string): string[] {
  const isFolder = !isGlob(glob) && !MODULE.test(glob);
  const [start, rest] = splitGlob(isFolder ? `${glob}/**/*` : glob);
  const cwd = join(root, start);
  const written = GLOB_EXTENSION.exec(rest)?.[1]!.replace(/[{}]/g, '');
  const others = written?.includes('ts') ? 'js,mjs,cjs,jsx' : 'ts,mts,cts,tsx';
  const pattern = escapeParentheses(rest.replace(GLOB_EXTENSION, `.{${written},${others}}`));
  const all = filesMatching(pattern, cwd);
  // Paths start below the glob's fixed folders, so a folder of mocks that the glob spells out is scanned.
  const modules = all.filter((path) => MODULE.test(path) && !isDeclaration(path) && !NOT_THE_APPLICATION.test(path));
  const endings = written?.split(',').map((it) => `.${it}`) ?? [];
  const asWritten = modules.filter((path) => endings.some((it) => path.endsWith(it)));
  return sortedByModule(asWritten.length ? asWritten : modules).map((path) => join(cwd, path));
}

function list(
  item: Scan,
  layer: number,
  inherited: readonly string[],
  isExcluded: (file: string) => boolean,
): ScannedFile[] {
  const under = (roots: readonly string[]): ScannedFile[] =>
    roots.flatMap((root) => modulesUnder(root, item.glob).map((file) => ({ file, root, item, layer })));
  // An imported config scans its importer's roots only for what it has none of itself.
  const own = under(item.roots.filter((it) => !inherited.includes(it)));
  const all = own.length ? own : under(inherited);
  const sources = new Set(all.map(({ file }) => file).filter(isTypeScript));
  const isBuilt = (file: string): boolean => !sources.has(file) && sources.has(asSource(file));
  return all.filter(({ file }) => !isExcluded(file) && !isBuilt(file));
}

function noteMissingFolder({ glob, roots, at }: Scan, report: Report): void {
  const start = isGlob(glob) ? splitGlob(glob)[0] : glob;
  if (roots.some((root) => stat(join(root, start)))) return;
  const message = `scan finds nothing, since ${start || 'the folder'} does not exist under the roots. A glob starts from a root.`;
  report.note({ message, at, warns: true });
}

/** Lists what each item of `scan` matches. An exclusion holds for its own config and for the weaker ones. */
export function listScans({ layers, files, inheritedRoots }: AutowiringInput, report: Report): ScannedFile[] {
  const show = (found: readonly ScannedFile[]): string => found.map(({ file }) => file).join('\0');
  return layers.flatMap(({ scan }, layer) =>
    scan.flatMap((item, index) => {
      if (item.excludes) return [];
      const exclusions = layers.slice(layer).flatMap((it) => it.scan.filter(({ excludes }) => excludes));
      try {
        const isExcluded = excluder(exclusions, item);
        const find = (): ScannedFile[] => list(item, layer, inheritedRoots(item.roots), isExcluded);
        const found = find();
        files.log.probes.set(`scan ${layer} ${index}`, { seen: show(found), stateNow: () => show(find()) });
        if (!found.length) noteMissingFolder(item, report);
        return found;
      } catch (cause) {
        report.incomplete = true;
        const hint = "Write it like 'routes/*.ts'.";
        report.add('invalid-value', `the glob cannot be used: ${reason(cause)}`, item.at, { hint, cause });
        return [];
      }
    }),
  );
}
