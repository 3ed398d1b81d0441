import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, parse, resolve } from 'node:path';
import { register as registerRequire } from 'tsx/cjs/api';
import { register as registerImport } from 'tsx/esm/api';
import { real } from '../project/disk.js';
import { isTypeScript } from '../project/file-kinds.js';
import { installedPackage } from '../project/packages.js';
import { display, inside, slashes } from '../project/paths.js';
import type { Tsconfig } from '../project/tsconfig.js';
import { Tsconfigs } from '../project/tsconfigs.js';
import { reason } from '../runtime/problem.js';

/** Globs that match every file. `**` skips hidden folders, so there is a glob for each number of them in a path. */
const EVERYTHING = [0, 1, 2, 3].flatMap((hidden) => ['*', '.*'].map((name) => `${'**/.*/'.repeat(hidden)}**/${name}`));

/**
 * tsx has one tsconfig for all files, so it is also given the `paths` of the solution's other projects that have
 * sources. A pattern that could mean two things, or an installed package, is left out.
 */
function otherPaths(solution: Tsconfig, main: Tsconfig, sources: string[], projects: Tsconfigs): [string, string[]][] {
  const others = new Set(sources.flatMap((source) => projects.within(solution, source) ?? []));
  others.delete(main);
  const entries = [...others].flatMap((it) => it.absolutePaths());
  return entries.filter(([pattern, targets]) => {
    const name = /^(@[^/*]+\/)?[^/*]*/.exec(pattern)![0];
    const isClear = entries.every((it) => it[0] !== pattern || it[1].join() === targets.join());
    return isClear && name && ![solution, main].some(({ folder }) => installedPackage(name, folder));
  });
}

/** The compiler options for `sources`, in a form that means the same in any folder. */
function portableOptions(solution: Tsconfig, sources: string[], projects: Tsconfigs): object {
  const tsconfig = projects.projectFor(solution, sources);
  const { baseUrl, ...rest } = tsconfig.options;
  const others = solution.config.references?.length ? otherPaths(solution, tsconfig, sources, projects) : [];
  const paths = [...others, ...tsconfig.absolutePaths()];
  return {
    ...rest,
    baseUrl: baseUrl && resolve(tsconfig.folder, baseUrl),
    paths: paths.length ? Object.fromEntries(paths) : undefined,
  };
}

/**
 * tsx applies a tsconfig only to the files that it includes, and a class that is named only in a config is easily left
 * out. So it gets one that includes everything. With no tsconfig to say otherwise, decorators are of inversify's kind.
 */
function widened(tsconfig: Tsconfig | undefined, root: string, files: string[], projects: Tsconfigs): object {
  const sources = [...files.filter((file) => isTypeScript(file) && inside(root, file)), join(real(root), 'index.ts')];
  // The project itself may be where no glob goes, such as in node_modules.
  const folders = [parse(root).root, root, tsconfig?.folder ?? dirname(root)];
  return {
    compilerOptions: tsconfig ? portableOptions(tsconfig, sources, projects) : { experimentalDecorators: true },
    include: folders.flatMap((folder) => EVERYTHING.map((glob) => slashes(join(folder, glob)))),
    exclude: [],
  };
}

/** Writes a tsconfig for tsx, which takes nothing but a path. Where nothing can be written, it gives undefined. */
function writeTemporary(tsconfig: object): string | undefined {
  try {
    const file = join(mkdtempSync(join(tmpdir(), 'castlist-tsconfig-')), 'tsconfig.json');
    writeFileSync(file, JSON.stringify(tsconfig));
    return file;
  } catch {
    return undefined;
  }
}

/** Lets this process import TypeScript, by the tsconfig nearest to `root`. `files` are those that the config names. */
export function registerTsx(root: string, files: string[]): void {
  const { env } = process;
  const given = env.TSX_TSCONFIG_PATH;
  const projects = new Tsconfigs();
  const tsconfig = given ?? [root, process.cwd()].flatMap((it) => projects.filesAbove(it))[0];
  let temporary: string | undefined;
  try {
    if (!given)
      temporary = writeTemporary(widened(tsconfig ? projects.at(tsconfig) : undefined, root, files, projects));
    // This is the only way to name one for tsx's CommonJS hook. Both hooks read it as they are registered.
    env.TSX_TSCONFIG_PATH = temporary ?? tsconfig ?? '';
    registerRequire();
    registerImport();
  } catch (cause) {
    throw new Error(`${tsconfig ? display(tsconfig) : 'tsx'} cannot be used: ${reason(cause)}`, { cause });
  } finally {
    if (!given) delete env.TSX_TSCONFIG_PATH;
    if (temporary) rmSync(dirname(temporary), { recursive: true });
  }
}
