import { join } from 'node:path';
import { fail } from '../../runtime/problem.js';
import { checkWithTsc } from './tsc-process.js';
import type { CheckProof } from './compiler-diagnostics.js';
import { checkWithApi } from './compiler-api.js';
import { findPackage, type Project } from './proof-project.js';

const OLDEST = '4.7';

function failForCompiler(version: string | undefined): never {
  const hint = `Run: npm install --save-dev typescript${version ? '@5' : ''}`;
  if (!version) return fail('module-not-found', 'checking types needs the package typescript', {}, { hint });
  const message = `checking types needs TypeScript ${OLDEST} or later, and the project has ${version}`;
  return fail('invalid-value', message, {}, { hint });
}

/** The project's own TypeScript. If that is missing or too old, this throws if `isRequired`, and else gives undefined. */
export function compilerOf(project: Project, isRequired: boolean): CheckProof | undefined {
  const found = findPackage('typescript', project);
  const { version = '', bin } = found?.manifest ?? {};
  if (!found || version.localeCompare(OLDEST, 'en', { numeric: true }) < 0)
    return isRequired ? failForCompiler(version) : undefined;
  if (parseInt(version) < 7) return checkWithApi(join(found.folder, 'package.json'), project);
  return checkWithTsc(join(found.folder, bin!.tsc!), project);
}
