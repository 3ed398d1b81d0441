import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { createFilesMatcher, getTsconfig, parseTsconfig, type TsConfigResult } from 'get-tsconfig';
import { isTypeScript } from '../../loader/folders.js';
import { stepsOf } from '../../model/plan/plan.js';
import type { Survey } from '../../planner/survey.js';
import { real, stat } from '../../providers/files.js';
import { inside } from '../../providers/paths.js';
import { fail, reason } from '../../runtime/problem.js';

/** The TypeScript project that an application's classes belong to. */
export interface Project {
  folder: string;
  tsconfig: TsConfigResult | undefined;
}

/** No glob enters a hidden folder, so a source in one goes with the files around that folder. */
function visible(source: string, folder: string): string {
  const path = inside(folder, source);
  return path ? join(folder, path.replace(/(^|\/)\..*/, '$1index.ts')) : source;
}

/** A tsconfig that has none of `sources` stands for the one of its references that has the earliest of them. */
export function referenced(tsconfig: TsConfigResult, sources: readonly string[]): TsConfigResult {
  const { references = [] } = tsconfig.config;
  if (!sources.length || !references.length) return tsconfig;
  const has = (it: TsConfigResult, source: string): boolean =>
    [source, real(source)].flatMap((file) => [file, visible(file, dirname(it.path))]).some(createFilesMatcher(it));
  if (sources.some((source) => has(tsconfig, source))) return tsconfig;
  const others = references.map((reference) => {
    const given = resolve(dirname(tsconfig.path), reference.path);
    const path = stat(given)?.isDirectory() ? join(given, 'tsconfig.json') : given;
    return { path: join(real(dirname(path)), basename(path)), config: parseTsconfig(path) };
  });
  for (const source of sources) {
    const found = others.find((it) => has(it, source));
    if (found) return found;
  }
  return tsconfig;
}

/** The tsconfig nearest to the config file; failing that, to the first class. */
export function projectOf(surveys: readonly Survey[]): Project {
  // The compiler names files by their real paths.
  const folder = real(surveys[0]!.folder);
  const sources = surveys
    .flatMap(({ plan }) => stepsOf(plan))
    .flatMap(({ loaded }) => loaded?.module?.file ?? [])
    .filter(isTypeScript);
  try {
    const nearest = getTsconfig(folder) ?? (sources[0] ? getTsconfig(real(dirname(sources[0]))) : null);
    const tsconfig = nearest ? referenced(nearest, sources) : undefined;
    return { folder: tsconfig ? resolve(dirname(tsconfig.path)) : folder, tsconfig };
  } catch (cause) {
    return fail('syntax', `the project's tsconfig cannot be read: ${reason(cause)}`, {}, { cause });
  }
}

/** The package.json of a package, as the project would find it, or failing that castlist. */
export function findPackage(name: string, { folder }: Project): string | undefined {
  for (const from of [join(folder, 'index.js'), join(process.cwd(), 'index.js'), import.meta.url]) {
    try {
      return createRequire(from).resolve(`${name}/package.json`);
    } catch {
      // The next place may have it.
    }
  }
  return undefined;
}

/** The project's own settings and files, with `proof` added and nothing emitted. */
export function proofConfig(project: Project, proof: string, exclude: readonly string[] = []): object {
  const { tsconfig } = project;
  const nodeTypes = findPackage('@types/node', project);
  const defaults = {
    strict: true,
    target: 'esnext',
    module: 'esnext',
    moduleResolution: 'bundler',
    experimentalDecorators: true,
    ...(nodeTypes && { types: ['node'], typeRoots: [dirname(dirname(nodeTypes))] }),
  };
  const own = tsconfig?.config ?? { files: [] };
  const off = [
    'composite',
    'incremental',
    'declaration',
    'declarationMap',
    'emitDeclarationOnly',
    'isolatedDeclarations',
  ];
  const quiet = ['noUnusedLocals', 'noUnusedParameters', 'noCheck', 'noPropertyAccessFromIndexSignature', 'listFiles'];
  // An option is named only if the project sets it, since an older compiler may not know it.
  const stated = [...off, ...quiet].filter((option) => option in (own.compilerOptions ?? {}));
  return {
    extends: tsconfig?.path,
    compilerOptions: {
      ...(!tsconfig && defaults),
      ...Object.fromEntries(stated.map((option) => [option, false])),
      noEmit: true,
      skipLibCheck: true,
      allowJs: true,
      tsBuildInfoFile: null,
      // rootDir, outDir and declarationDir stay, since they lead an import of a built file back to its source.
      ...(own.compilerOptions?.declarationDir && { declaration: true }),
    },
    // The project's files come along for the sake of its global declarations. Its JavaScript declares none.
    files: [...(own.files ?? []), proof],
    include: own.include ?? (own.files ? [] : ['**/*.ts', '**/*.tsx', '**/*.mts', '**/*.cts']),
    exclude: [...(own.exclude ?? ['node_modules']), ...exclude],
  };
}
