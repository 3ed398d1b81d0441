import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { compileFunction } from 'node:vm';
import type ts from 'typescript';
import { once } from '../../model/groups.js';
import { noteRead } from '../../project/disk.js';
import { slashes } from '../../project/paths.js';
import type { CheckProof } from './compiler-diagnostics.js';
import { findUnresolvedDeclarations } from './unresolved-declarations.js';
import { configPath, proofConfig, type Project } from './proof-project.js';

const libraries = new Map<string, typeof ts>();

/** Loads the TypeScript library without `require`, where tsx's hook would first search its 9 MB for imports. */
function load(manifest: string): typeof ts {
  const require = createRequire(manifest);
  const filename = require.resolve(dirname(manifest));
  return once(libraries, filename, () => {
    const module = { exports: {} };
    const scope = { module, exports: module.exports, require, __filename: filename, __dirname: dirname(filename) };
    compileFunction(readFileSync(filename, 'utf8'), Object.keys(scope), { filename })(...Object.values(scope));
    return module.exports as typeof ts;
  });
}

function referencesOf({ folder, tsconfig, others }: Project): ts.ProjectReference[] {
  const own = (tsconfig?.config.references ?? []).map(({ path }) => resolve(folder, path));
  return [...own, ...others.map(({ path }) => path)].map((path) => ({ path: slashes(path) }));
}

/** Tells a watcher what the compiler reads, what it looks for, and the folders where a new file would join the project. */
function noteReads(host: ts.CompilerHost, fileNames: readonly string[]): void {
  const { readFile, fileExists, directoryExists } = host;
  host.readFile = (file) => (noteRead('content', file), readFile(file));
  host.fileExists = (file) => (noteRead('kind', file), fileExists(file));
  host.directoryExists = (folder) => (noteRead('kind', folder), directoryExists!(folder));
  for (const file of fileNames) noteRead('listing', dirname(file));
}

/** Checks proofs in memory, through the compiler API of TypeScript 6 or older. No other file is checked. */
export function checkWithApi(manifest: string, project: Project): CheckProof {
  const api = load(manifest);
  const { folder, proof: path } = project;
  const major = parseInt(api.version);
  const config = proofConfig(project, path, major);
  // Without the name of a config file, @types would be looked up from the working folder.
  const { options, fileNames } = api.parseJsonConfigFileContent(config, api.sys, folder, {}, configPath(project));
  // As in an editor, another project is read from its sources, built or not, and its imports resolve by its tsconfig.
  const host = Object.assign(api.createCompilerHost(options), { useSourceOfProjectReferenceRedirect: () => true });
  // As in tsc: comments are parsed only where they hold types. Versions before 5.3 have no such setting.
  host.jsDocParsingMode = api.JSDocParsingMode?.ParseForTypeInfo;
  noteReads(host, fileNames);
  const read = host.getSourceFile;
  const sources = new Map<string, ts.SourceFile | undefined>();
  const projectReferences = referencesOf(project);
  let program: ts.Program | undefined;
  return (text) => {
    host.getSourceFile = (file, version) =>
      file === slashes(path)
        ? api.createSourceFile(file, text, version)
        : once(sources, file, () => read(file, version));
    program = api.createProgram({ rootNames: fileNames, options, host, projectReferences, oldProgram: program });
    const proof = program.getSourceFile(path)!;
    const lineOf = (position = 0): number => proof.getLineAndCharacterOfPosition(position).line + 1;
    const unparsed = program.getSyntacticDiagnostics(proof);
    const said = (unparsed.length ? unparsed : program.getSemanticDiagnostics(proof)).map((it) => ({
      line: lineOf(it.start),
      code: it.code,
      text: api.flattenDiagnosticMessageText(it.messageText, '\n'),
    }));
    return [...said, ...findUnresolvedDeclarations(api, program.getTypeChecker(), proof)];
  };
}
