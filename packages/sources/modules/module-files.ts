import { dirname, resolve } from 'node:path';
import type { DiskView } from '../../project/disk-view.js';
import { inNodeModules, isTypeScript } from '../../project/file-kinds.js';
import { tsconfigsOf } from '../../project/tsconfigs.js';

interface SourceMap {
  sources?: unknown;
  sourceRoot?: unknown;
}

/** A path without its extension, and the extensions of the files that may stand for that module. */
function formsOf(path: string): { stem: string; sources: string[]; declaration: string; scripts: string[] } {
  const extension = /(?:\.d(?=\.[cm]?ts$))?\.([cm]?)[jt]s(x?)$/.exec(path);
  const [, system = '', jsx] = extension ?? [];
  const variants = system ? [''] : jsx ? ['x', ''] : ['', 'x'];
  return {
    stem: path.slice(0, extension?.index),
    sources: variants.map((it) => `.${system}ts${it}`),
    declaration: `.d.${system}ts`,
    scripts: variants.map((it) => `.${system}js${it}`),
  };
}

/** Finds the real path of a module's file, given a path whose extension is missing, or is that of its source or output. */
export class ModuleFiles {
  readonly #disk: DiskView;

  constructor(disk: DiskView) {
    this.#disk = disk;
  }

  /** The file that would run. Where a source and its script stand side by side, an importer gets its own kind. */
  running(path: string, importer = path): string | undefined {
    const { stem, sources, scripts } = formsOf(path);
    return this.#first(stem, isTypeScript(importer) ? [...sources, ...scripts] : [...scripts, ...sources]);
  }

  /**
   * The file that declares the module's types: its source if that is at hand, else its `.d.ts`, else its script.
   * `suffixes` are the tsconfig's `moduleSuffixes`. All are tried with one extension before the next, so `['.ios', '']`
   * gives `db.ios.ts`, `db.ts`, `db.ios.tsx` and so on.
   */
  declaring(path: string, suffixes: readonly string[] = ['']): string | undefined {
    const { stem, sources, declaration, scripts } = formsOf(path);
    const source = this.#first(stem, sources, suffixes);
    if (source) return source;
    const built = this.#first(stem, [declaration, ...scripts], suffixes);
    const sourcePaths = this.sourcePathsOf(built ?? this.#disk.real(path)).map(formsOf);
    return sourcePaths.map((it) => this.#first(it.stem, it.sources)).find(Boolean) ?? built;
  }

  /** Where the source of a file that is built, or will be, would lie: by its project's tsconfig, or by its source map. */
  sourcePathsOf(built: string): string[] {
    if (inNodeModules(built)) return [];
    const paths = tsconfigsOf(this.#disk)
      .governing(built)
      .flatMap((it) => it.sourcesOf(built));
    const { stem, declaration, scripts } = formsOf(built);
    const maps = [declaration, ...scripts].map((it) => this.#disk.json<SourceMap>(`${stem}${it}.map`));
    const { sources, sourceRoot } = maps.find(Boolean) ?? {};
    // A bundle has many sources, and is none of them.
    if (!Array.isArray(sources) || sources.length !== 1 || !isTypeScript(String(sources[0]))) return paths;
    return [...paths, resolve(dirname(built), String(sourceRoot ?? ''), String(sources[0]))];
  }

  #first(stem: string, extensions: readonly string[], suffixes: readonly string[] = ['']): string | undefined {
    const paths = extensions.flatMap((extension) => suffixes.map((suffix) => stem + suffix + extension));
    const found = paths.find((it) => this.#disk.isFile(it));
    return found && this.#disk.real(found);
  }
}
