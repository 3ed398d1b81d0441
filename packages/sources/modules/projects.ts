import { dirname, join, resolve } from 'node:path';
import type * as Tsconfig from 'get-tsconfig';
import { hostRequire } from '../../loader/host/caller.js';
import { upFrom } from '../../project/disk.js';
import { inside } from '../../project/paths.js';
import type { Disk } from './disk.js';

/** Loaded only for a project that has a tsconfig, and a file that needs it. */
const library = (): typeof Tsconfig => hostRequire()('get-tsconfig');

const NAMES = ['tsconfig.json', 'tsconfig.build.json'];

/** What one tsconfig says of where modules are. */
class Project {
  readonly paths: Tsconfig.PathsMatcher | null;
  readonly #tsconfig: Tsconfig.TsConfigResult;
  readonly #outputs: string[];
  /** Its `rootDir`, or the folders that the compiler may have taken for that. */
  readonly #roots: string[];
  #includes: Tsconfig.FileMatcher | undefined;

  constructor(tsconfig: Tsconfig.TsConfigResult) {
    const { compilerOptions: { outDir, declarationDir, rootDir } = {}, include = [] } = tsconfig.config;
    const absolute = (path: string): string => resolve(dirname(tsconfig.path), path);
    const included = include.map((glob) => glob.replace(/(^|\/)[^/]*\*.*/, ''));
    this.#tsconfig = tsconfig;
    this.paths = library().createPathsMatcher(tsconfig);
    this.#outputs = [declarationDir, outDir].filter((it) => it !== undefined).map(absolute);
    this.#roots = (rootDir === undefined ? [...included, '.', 'src'] : [rootDir]).map(absolute);
  }

  includes(file: string): boolean {
    return !!(this.#includes ??= library().createFilesMatcher(this.#tsconfig))(file);
  }

  sourcesOf(output: string): string[] {
    return moved(output, this.#outputs, this.#roots);
  }

  outputsOf(source: string): string[] {
    return moved(source, this.#roots, this.#outputs);
  }
}

function moved(path: string, from: readonly string[], to: readonly string[]): string[] {
  return from.flatMap((it) => inside(it, path) ?? []).flatMap((rest) => to.map((it) => join(it, rest)));
}

/** The tsconfig files of the application and of its workspaces. */
export class Projects {
  readonly #disk: Disk;
  readonly #byFolder = new Map<string, Project[]>();

  constructor(disk: Disk) {
    this.#disk = disk;
  }

  /** Where `paths` and `baseUrl` send a specifier in `file`; then the same among the outputs, for a build that stands alone. */
  aliased(specifier: string, file: string): string[] {
    const all = this.#nearest(dirname(file));
    const mapping = all.filter((it) => it.paths);
    const project = all.length > 1 && mapping.length ? (all.find((it) => it.includes(file)) ?? mapping[0]) : mapping[0];
    const paths = project?.paths?.(specifier).map((it) => resolve(it)) ?? [];
    return [...paths, ...paths.flatMap((path) => all.flatMap((it) => it.outputsOf(path)))];
  }

  /** The paths that a compiler may have made `output` from, with its extension as it is. */
  sourcesOf(output: string): string[] {
    return this.#nearest(dirname(output)).flatMap((it) => it.sourcesOf(output));
  }

  /** Those of the nearest folder that has any, with the ones that they refer to. */
  #nearest(folder: string): Project[] {
    let projects = this.#byFolder.get(folder);
    if (projects) return projects;
    const [, parent] = upFrom(folder);
    const files = new Set(NAMES.map((name) => join(folder, name)).filter((it) => this.#disk.isFile(it)));
    projects = files.size || !parent ? this.#read(files) : this.#nearest(parent);
    this.#byFolder.set(folder, projects);
    return projects;
  }

  #read(files: Set<string>): Project[] {
    const projects = [];
    for (const path of files) {
      const seen = new Map<string, string>();
      try {
        const config = library().parseTsconfig(path, seen);
        projects.push(new Project({ path, config }));
        for (const it of config.references ?? []) {
          files.add(resolve(dirname(path), it.path, it.path.endsWith('.json') ? '' : 'tsconfig.json'));
        }
      } catch {
        // A broken tsconfig is for the compiler to report. An import that needed it is reported as not found.
      }
      this.#disk.files.add(path);
      // The library's cache is the only record of the files that `extends` led to.
      for (const key of seen.keys()) {
        const [, file] = /^readFileSync:(.*):utf8$/.exec(key) ?? [];
        if (file) this.#disk.files.add(resolve(file));
      }
    }
    return projects;
  }
}
