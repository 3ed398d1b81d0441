import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { compileFunction } from 'node:vm';
import type ts from 'typescript';
import { slashes } from '../../providers/paths.js';
import { fail, reason } from '../../runtime/problem.js';
import { findPackage, proofConfig, type Project } from './tsconfig.js';

export interface Diagnostic {
  /** In the proof, from 1. It is 0 for what the compiler says of anything else. */
  line: number;
  code: number;
  text: string;
}

/** The project's own TypeScript, ready to check one file that stands at `path`. */
export interface Compiler {
  path: string;
  check(text: string): Diagnostic[];
}

const OUTSIDE_ROOT_DIR = 6059;

/** The tsconfig of the proof at `path`. */
const configOf = (path: string): string => path.replace(/ts$/, 'json');

const libraries = new Map<string, typeof ts>();

/** Runs TypeScript's one file as it is. Through `require`, tsx would first search its 9 MB for imports. */
function load(manifest: string): typeof ts {
  const require = createRequire(manifest);
  const filename = require.resolve(dirname(manifest));
  if (!libraries.has(filename)) {
    const module = { exports: {} };
    const scope = { module, exports: module.exports, require, __filename: filename, __dirname: dirname(filename) };
    compileFunction(readFileSync(filename, 'utf8'), Object.keys(scope), { filename })(...Object.values(scope));
    libraries.set(filename, module.exports as typeof ts);
  }
  return libraries.get(filename)!;
}

/** TypeScript 5 and 6 are libraries: the proof is never written, and nothing but it is checked. */
function library(manifest: string, project: Project, path: string): Compiler['check'] {
  const api = load(manifest);
  const config = proofConfig(project, path);
  // Without the name of a config file, @types would be looked up from the working folder.
  const { options, fileNames } = api.parseJsonConfigFileContent(config, api.sys, project.folder, {}, configOf(path));
  const host = api.createCompilerHost(options);
  // As in tsc: comments are parsed only where they hold types. Versions before 5.3 have no such setting.
  host.jsDocParsingMode = api.JSDocParsingMode?.ParseForTypeInfo;
  const read = host.getSourceFile;
  const sources = new Map<string, ts.SourceFile | undefined>();
  let program: ts.Program | undefined;
  return (text) => {
    host.getSourceFile = (file, version) => {
      if (file === slashes(path)) return api.createSourceFile(file, text, version);
      if (!sources.has(file)) sources.set(file, read(file, version));
      return sources.get(file);
    };
    program = api.createProgram(fileNames, options, host, program);
    const proof = program.getSourceFile(path)!;
    return program.getSemanticDiagnostics(proof).map(({ start, code, messageText }) => ({
      line: proof.getLineAndCharacterOfPosition(start ?? 0).line + 1,
      code,
      text: api.flattenDiagnosticMessageText(messageText, '\n'),
    }));
  };
}

/** Runs `work` while the files exist. A signal waits until they are gone again. */
function withFiles<T>(files: Record<string, string>, work: () => T): T {
  const signals = ['SIGINT', 'SIGTERM'];
  const hold = (): void => {};
  for (const signal of signals) process.on(signal, hold);
  try {
    for (const [file, text] of Object.entries(files)) writeFileSync(file, text);
    return work();
  } catch (cause) {
    return fail('file-not-found', `the types could not be checked: ${reason(cause)}`, {}, { cause });
  } finally {
    for (const file of Object.keys(files)) rmSync(file, { force: true });
    for (const signal of signals) process.off(signal, hold);
  }
}

/** TypeScript 7 is a program, which needs the proof on disk within the project. */
function command(bin: string, project: Project, path: string): Compiler['check'] {
  const { folder } = project;
  const config = configOf(path);
  // A file outside rootDir stops all checking, unless another refers to it. A declaration file may be anywhere.
  const entry = path.replace(/ts$/, 'entry.d.ts');
  const outside = new Set([path]);
  const unparsed = new Set<string>();
  const run = (text: string): (Diagnostic & { file: string })[] => {
    const files = {
      [path]: text,
      [entry]: [...outside].map((file) => `/// <reference path="${slashes(file)}" />\n`).join(''),
      [config]: JSON.stringify(proofConfig(project, entry, [...unparsed])),
    };
    const options = { cwd: folder, encoding: 'utf8', maxBuffer: Infinity } as const;
    const { stdout, stderr } = withFiles(files, () =>
      spawnSync(process.execPath, [bin, '-p', config, '--pretty', 'false'], options),
    );
    const found = [
      ...`${stdout}`.replaceAll('\r', '').matchAll(/^(?:(.+)\((\d+),\d+\): )?error TS(\d+): (.*(?:\n .*)*)/gm),
    ];
    if (!found.length) return [{ file: '', line: 0, code: 0, text: `${stdout}${stderr}` }];
    return found.map(([whole, name = '', line, code, message]) => {
      const file = resolve(folder, name);
      return file === path
        ? { file, line: +line!, code: +code!, text: message! }
        : { file, line: 0, code: +code!, text: whole };
    });
  };
  return function check(text): Diagnostic[] {
    const diagnostics = run(text);
    if (diagnostics.some(({ line }) => line)) return diagnostics;
    const known = outside.size + unparsed.size;
    for (const { file, code, text } of diagnostics) {
      const stray = code === OUTSIDE_ROOT_DIR && /File '(.*?)' is not under/.exec(text)?.[1];
      if (stray) outside.add(resolve(stray));
      // A file that does not parse stops all checking too, so the next try leaves out those that have errors.
      else if (/\.[cm]?[jt]sx?$/.test(file)) unparsed.add(file);
    }
    return outside.size + unparsed.size > known ? check(text) : diagnostics;
  };
}

/** The project's TypeScript, if it has one. */
export function compilerOf(project: Project): Compiler | undefined {
  const manifest = findPackage('typescript', project);
  if (!manifest) return undefined;
  const { version, bin } = JSON.parse(readFileSync(manifest, 'utf8')) as { version: string; bin: { tsc: string } };
  // With a dot first, no watcher or glob of the project takes it up.
  const path = join(project.folder, `.castlist-${randomUUID()}.ts`);
  const check =
    parseInt(version) < 7 ? library(manifest, project, path) : command(join(dirname(manifest), bin.tsc), project, path);
  return { path, check };
}
