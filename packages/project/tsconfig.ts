import { dirname, join, resolve } from 'node:path';
import { createFilesMatcher, createPathsMatcher, type TsConfigJson, type TsConfigJsonResolved } from 'get-tsconfig';
import { inside, upFrom } from './paths.js';

/** Takes a path out of whichever of the folders `from` holds it, and puts it into each of the folders `to`. */
function moved(path: string, from: readonly string[], to: readonly string[]): string[] {
  return from.flatMap((it) => inside(it, path) ?? []).flatMap((rest) => to.map((it) => join(it, rest)));
}

/** One TypeScript project: a tsconfig, merged with those that it extends. */
export class Tsconfig {
  readonly folder: string;
  readonly options: TsConfigJson.CompilerOptions;
  readonly #outputFolders: string[];
  /** Its `rootDir`, or else the folders that the compiler may have taken for that. */
  readonly #sourceFolders: string[];
  #matchFile: ((file: string) => unknown) | undefined;
  #matchAlias: ((specifier: string) => string[]) | null | undefined;

  constructor(
    readonly path: string,
    readonly config: TsConfigJsonResolved,
  ) {
    this.folder = dirname(path);
    this.options = config.compilerOptions ?? {};
    const { outDir, declarationDir, rootDir } = this.options;
    const absolute = (it: string): string => resolve(this.folder, it);
    const included = (config.include ?? []).map((glob) => absolute(glob.replace(/(^|\/)[^/]*\*.*/, '')));
    const common = [...upFrom(this.folder)].find((it) => included.every((path) => inside(it, path) !== undefined));
    this.#outputFolders = [declarationDir, outDir].filter((it) => it !== undefined).map(absolute);
    this.#sourceFolders = (rootDir === undefined ? [...included, common ?? '.', '.', 'src'] : [rootDir]).map(absolute);
  }

  /** Whether it has no files of its own, and only refers to other projects. */
  get isSolution(): boolean {
    const { files, include } = this.config;
    return !!(files ?? include) && !files?.length && !include?.length;
  }

  /** Whether `files`, `include` and `exclude` take a file in. No glob enters a hidden folder, so that goes with its parent. */
  includes(file: string): boolean {
    const visible = inside(this.folder, file)?.replace(/(^|\/)\..*/, '$1index.ts');
    return [file, ...(visible ? [join(this.folder, visible)] : [])].some(
      (this.#matchFile ??= createFilesMatcher(this)),
    );
  }

  /** The absolute paths to which `paths` and `baseUrl` send a specifier. */
  aliases(specifier: string): string[] {
    try {
      return (this.#matchAlias ??= createPathsMatcher(this))?.(specifier).map((it) => resolve(it)) ?? [];
    } catch {
      // An invalid pattern is for the compiler to report.
      return [];
    }
  }

  /** The entries of `paths` with absolute targets, which mean the same in a tsconfig in any folder. */
  absolutePaths(): [pattern: string, targets: string[]][] {
    const match = createPathsMatcher(this);
    // A pattern matches itself, which gives its targets with the * still in them.
    return Object.keys(this.options.paths ?? {}).map((pattern) => [pattern, match!(pattern)]);
  }

  /** Where the source of a built file would be, with its extension unchanged. None if the project does not write that file. */
  sourcesOf(output: string): string[] {
    return moved(output, this.#outputFolders, this.#sourceFolders);
  }

  /** Where the output of a source would be, with its extension unchanged. */
  outputsOf(source: string): string[] {
    return moved(source, this.#sourceFolders, this.#outputFolders);
  }
}
