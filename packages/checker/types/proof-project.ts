import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { ownFolder } from '../../loader/host/caller.js';
import { DiskView } from '../../project/disk-view.js';
import { installedPackage, packageAt, type Package } from '../../project/packages.js';
import type { Tsconfig } from '../../project/tsconfig.js';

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

/** A package as the project would find it, or failing that as the working folder, castlist or `NODE_PATH` has it. */
export function findPackage(name: string, { folder, proof }: Project): Package | undefined {
  const folders = [folder, dirname(proof), process.cwd(), ownFolder()];
  const global =
    process.env.NODE_PATH?.split(delimiter).map((it) => packageAt(resolve(it, name), new DiskView())) ?? [];
  return [...folders.map((it) => installedPackage(name, it)), ...global].find((it) => it?.manifest.version);
}

/** The `paths` of all the projects, the project's own first. */
function joinedPaths({ tsconfig, others }: Project): Record<string, string[]> {
  const joined: Record<string, string[]> = {};
  for (const [pattern, targets] of (tsconfig ? [tsconfig, ...others] : others).flatMap((it) => it.absolutePaths()))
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
    ...(nodeTypes && { types: ['node'], typeRoots: [dirname(nodeTypes.folder)] }),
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
