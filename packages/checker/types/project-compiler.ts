import { join } from 'node:path';
import { checkWithTsc } from './tsc-process.js';
import type { CheckProof } from './compiler-diagnostics.js';
import { checkWithApi } from './compiler-api.js';
import { findPackage, type Project } from './proof-project.js';

/** The project's own TypeScript. */
export interface Compiler {
  version: string;
  /** Missing if it is too old for the proof. */
  check: CheckProof | undefined;
}

export const OLDEST = '4.7';

/** The project's TypeScript, if it has one. */
export function compilerOf(project: Project): Compiler | undefined {
  const found = findPackage('typescript', project);
  if (!found) return undefined;
  const { version = '', bin } = found.manifest;
  if (version.localeCompare(OLDEST, 'en', { numeric: true }) < 0) return { version, check: undefined };
  if (parseInt(version) < 7) return { version, check: checkWithApi(join(found.folder, 'package.json'), project) };
  return { version, check: checkWithTsc(join(found.folder, bin!.tsc!), project) };
}
