import { conditions as hostConditions } from '../../loader/host/conditions.js';
import type { DiskView } from '../../project/disk-view.js';
import { isCommonJs } from '../../project/packages.js';
import type { Tsconfig } from '../../project/tsconfig.js';

/** `types` looks for the file that declares a module, and `code` for the file that would run. */
export type Goal = 'types' | 'code';

/** How a module is asked for. A package may have a build for each. */
export type Mode = 'import' | 'require';

/** The settings by which the imports of one file are resolved. */
export interface ResolutionRules {
  goal: Goal;
  /** The importing file's own mode. */
  mode: Mode;
  /** The conditions that hold in the `exports` and `imports` of a package.json, besides `default`. */
  conditions(mode: Mode): string[];
  usesExports: boolean;
  usesImports: boolean;
  /** As in an ES module under Node, a path with no extension is no module. */
  needsExtensions: boolean;
  /** The `moduleSuffixes` of a tsconfig, such as `.ios`. */
  suffixes: readonly string[];
  /** The project whose `paths`, `baseUrl` and `rootDirs` apply. */
  project?: Tsconfig | undefined;
}

/** The rules of the running host. For types they serve where there is no tsconfig, or where the compiler finds nothing. */
export function hostRules(goal: Goal, project?: Tsconfig): ResolutionRules {
  // The compiler knows nothing of `module-sync`.
  const conditions = (mode: Mode): string[] =>
    goal === 'code' ? hostConditions(mode) : ['types', ...hostConditions(mode).filter((it) => it !== 'module-sync')];
  return {
    goal,
    mode: 'import',
    conditions,
    usesExports: true,
    usesImports: true,
    needsExtensions: false,
    suffixes: [''],
    project,
  };
}

/** The rules by which TypeScript resolves the imports of `file` in a project. */
export function compilerRules(project: Tsconfig, file: string, disk: DiskView): ResolutionRules {
  const { module, moduleResolution = '', moduleSuffixes, customConditions } = project.options;
  const { resolvePackageJsonExports, resolvePackageJsonImports } = project.options;
  // What is neither of these is taken for `bundler`, the default since TypeScript 6.
  const isNode10 = /^node(10)?$/i.test(moduleResolution);
  const isNode16 = /^node(16|next)$/i.test(moduleResolution);
  const emitsRequire = /\.c[jt]s$/.test(file) || (module === 'commonjs' && !/\.m[jt]s$/.test(file));
  const requires = isNode16 ? isCommonJs(file, disk) : emitsRequire;
  return {
    goal: 'types',
    mode: requires ? 'require' : 'import',
    needsExtensions: isNode16 && !requires,
    conditions: (mode) => [mode, 'types', ...(isNode16 ? ['node'] : []), ...(customConditions ?? [])],
    usesExports: !isNode10 && (isNode16 || resolvePackageJsonExports !== false),
    usesImports: !isNode10 && (isNode16 || resolvePackageJsonImports !== false),
    suffixes: moduleSuffixes?.length ? moduleSuffixes : [''],
    project,
  };
}
