import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { matrix } from '../support/matrix.js';
import { project, repository } from '../support/project.js';

/** The releases of inversify whose metadata or rules differ. */
export const VERSIONS = ['5', '6.0', '6.1', '6.2', '7.0', '7', '8'];

/** The root installs one release with the old metadata and one with the new. */
const AT_ROOT = { '6.2': 'inversify-6.2', '8': 'inversify' };

/** The releases that this run tries. */
export const TRIED = matrix(VERSIONS, ['6.2', '8']);

const folderOf = (version) =>
  version in AT_ROOT
    ? join(repository, 'node_modules', AT_ROOT[version])
    : join(repository, 'test/inversify/versions/node_modules', `inversify-${version}`);

/** An application whose `inversify` is that version. It has the others as `inversify-6.2` and so on. */
export function withInversify(version, files = {}) {
  const app = project({ 'inversify.js': `import 'reflect-metadata';\nexport * from 'inversify';`, ...files });
  mkdirSync(app.path('node_modules'), { recursive: true });
  symlinkSync(folderOf(version), app.path('node_modules/inversify'), 'junction');
  for (const it of TRIED) symlinkSync(folderOf(it), app.path(`node_modules/inversify-${it}`), 'junction');
  return app.link('castlist', 'reflect-metadata');
}

/** The JavaScript that tsc writes for a module with decorators. */
export function transpile(source, options = {}) {
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    ...options,
  };
  return ts.transpileModule(source, { compilerOptions }).outputText;
}
