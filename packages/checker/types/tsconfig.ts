import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { pathsOf, Projects, type Tsconfig } from '../../emit/projects.js';

/** A TypeScript project that some of an application's classes belong to. */
export interface Project {
  folder: string;
  tsconfig: Tsconfig | undefined;
  /** The path that the project's proof is given. */
  proof: string;
  /** The projects of the other classes. */
  others: Tsconfig[];
}

/** The tsconfig of a project's proof. */
export const configPath = ({ folder, proof }: Project): string => join(folder, basename(proof).replace(/ts$/, 'json'));

/** `tsconfig` itself if it includes any of `sources`, else the first of its referenced projects that does. */
export function referenced(tsconfig: Tsconfig, sources: readonly string[], projects = new Projects()): Tsconfig {
  if (!tsconfig.config.references?.length || sources.some((it) => projects.includes(tsconfig, it))) return tsconfig;
  for (const source of sources) {
    const found = projects.within(tsconfig, source);
    if (found) return found;
  }
  return tsconfig;
}

/** The package.json of a package, as the project would find it, or failing that castlist. */
export function findPackage(name: string, { folder, proof }: Project): string | undefined {
  for (const from of [join(folder, 'index.js'), proof, join(process.cwd(), 'index.js'), import.meta.url]) {
    try {
      return createRequire(from).resolve(`${name}/package.json`);
    } catch {
      // The next place may have it.
    }
  }
  return undefined;
}

/** The `paths` of all the projects, the project's own first. */
function joinedPaths({ tsconfig, others }: Project): Record<string, string[]> {
  const joined: Record<string, string[]> = {};
  for (const [pattern, targets] of (tsconfig ? [tsconfig, ...others] : others).flatMap(pathsOf))
    (joined[pattern] ??= []).push(...targets);
  return joined;
}

/** The project's own settings and files, with `proof` added and nothing emitted. `major` is the compiler's version. */
export function proofConfig(project: Project, proof: string, major: number, exclude: readonly string[] = []): object {
  const { tsconfig } = project;
  const nodeTypes = findPackage('@types/node', project);
  const defaults = {
    strict: true,
    target: 'esnext',
    module: 'esnext',
    moduleResolution: major < 5 ? 'node' : 'bundler',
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
      // A name may mean all of module.exports, which the proof imports as the default.
      allowSyntheticDefaultImports: true,
      // Version 7 reads another project only once that is built, so there its sources come in as this one's own.
      ...(major >= 7 && project.others.length && { paths: joinedPaths(project) }),
      tsBuildInfoFile: null,
      // rootDir, outDir and declarationDir stay, since they lead an import of a built file back to its source.
      ...(own.compilerOptions?.declarationDir && { declaration: true }),
    },
    // The project's TypeScript files are included for their global declarations.
    files: [...(own.files ?? []), proof],
    include: own.include ?? (own.files ? [] : ['**/*.ts', '**/*.tsx', '**/*.mts', '**/*.cts']),
    exclude: [...(own.exclude ?? ['node_modules']), ...exclude],
  };
}
