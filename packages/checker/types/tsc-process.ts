import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { slashes } from '../../project/paths.js';
import { fail, reason } from '../../runtime/problem.js';
import type { CheckProof, Diagnostic } from './compiler-diagnostics.js';
import { configPath, proofConfig, type Project } from './proof-project.js';

const OUTSIDE_ROOT_DIR = 6059;

/** Writes temporary files, runs `work` and deletes them. SIGINT and SIGTERM are held off so that no file is left. */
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

/** TypeScript 7 has no compiler API, so it runs as a process, with the proof in a temporary file inside the project. */
export function checkWithTsc(bin: string, project: Project): CheckProof {
  const { folder, proof: path } = project;
  const config = configPath(project);
  // A file outside rootDir stops all checking, unless another refers to it. A declaration file may be anywhere.
  const entry = path.replace(/ts$/, 'entry.d.ts');
  const outside = new Set([path]);
  const unparsed = new Set<string>();
  const run = (text: string): (Diagnostic & { file: string })[] => {
    const files = {
      [path]: text,
      [entry]: [...outside].map((file) => `/// <reference path="${slashes(file)}" />\n`).join(''),
      [config]: JSON.stringify(proofConfig(project, entry, 7, [...unparsed])),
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
