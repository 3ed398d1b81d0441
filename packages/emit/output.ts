import { dirname, isAbsolute, join } from 'node:path';
import type { ModuleRef } from '../model/definitions.js';
import { inStoredCase, stat } from '../project/disk.js';
import { isDeclaration, isTypeScript } from '../project/file-kinds.js';
import { isCommonJs } from '../project/packages.js';
import { pathFrom } from '../project/paths.js';
import type { Tsconfig } from '../project/tsconfig.js';
import { Tsconfigs } from '../project/tsconfigs.js';
import { fail } from '../runtime/problem.js';

/** How the import of a TypeScript source ends: `./horse.js`, `./horse.ts` or `./horse`. */
export type Extension = 'js' | 'ts' | 'none';

/** The file being written, and what its project asks of its imports. */
export interface Output {
  path: string;
  extension: Extension;
  /**
   * The file's module system. In `node`, an ES module sees CommonJS exports under `default`. In `bundler`, its types
   * show them as written, while its host may show them either way.
   */
  format: 'node' | 'bundler' | 'commonjs';
  /** The file is CommonJS whose `import()` is not turned into `require`, and so needs file extensions. */
  keepsImport: boolean;
  /** A default import of CommonJS gives all of `module.exports`, if that has no default export. */
  interop: boolean;
  /** The file is kept, and may be run elsewhere, so it cannot import by an absolute path. */
  portable?: boolean;
}

/** Whether the nearest manifest is Deno's. */
function isDeno(folder: string): boolean {
  if (['deno.json', 'deno.jsonc'].some((name) => stat(join(folder, name)))) return true;
  return !stat(join(folder, 'package.json')) && dirname(folder) !== folder && isDeno(dirname(folder));
}

function neededExtension(options: Tsconfig['options'], commonJs: boolean): Extension {
  if (options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions) return 'ts';
  if (commonJs) return 'none';
  const bundler = /^(bundler|preserve)$/i.test(options.moduleResolution ?? options.module ?? '');
  // What tsc itself writes may be run by Node, which needs extensions whatever the compiler accepts.
  const emits = options.outDir && !options.noEmit && !options.emitDeclarationOnly;
  return bundler && !emits ? 'none' : 'js';
}

/** Describes a TypeScript file that `tsconfig` compiles. */
export function outputIn(tsconfig: Tsconfig | undefined, path: string, extension?: Extension): Output {
  const options = tsconfig?.options ?? {};
  const commonJs = isCommonJs(path);
  const nodeRules = /^node(1[6-9]|[2-9]\d|next)$/i.test(options.moduleResolution ?? options.module ?? '');
  const emitsCommonJs = /^commonjs$/i.test(options.module ?? '');
  const asModule = nodeRules || !tsconfig ? 'node' : 'bundler';
  return {
    path,
    extension: extension ?? neededExtension(options, commonJs || emitsCommonJs),
    format: commonJs ? 'commonjs' : asModule,
    keepsImport: commonJs && nodeRules,
    interop: !emitsCommonJs || !!options.esModuleInterop,
  };
}

/** Describes the file at `path`. Without `extension`, its imports are spelt as its project needs. */
export function outputOf(path: string, extension?: Extension): Output {
  const plain: Output = { path, extension: extension ?? 'ts', format: 'node', keepsImport: false, interop: true };
  if (!isTypeScript(path) || isDeno(dirname(path))) return plain;
  return outputIn(new Tsconfigs().ownerOf(path), path, extension);
}

/** The specifier by which the file at `path` imports a module. */
export function specifierOf(module: ModuleRef, { path, extension, portable }: Output): string {
  if (module.specifier !== undefined) return module.specifier;
  let written = pathFrom(dirname(path), inStoredCase(module.file!));
  if (portable && isAbsolute(written)) {
    const hint = 'Write it to the drive that holds the modules.';
    fail('invalid-value', `${path} cannot import ${module.file}, which is on another drive`, {}, { hint });
  }
  const isSource = isTypeScript(written) && !isDeclaration(written);
  if (extension !== 'ts' || !isSource) written = written.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js');
  // Nothing finds a .mjs or .cjs file without its extension.
  if (extension === 'none') written = written.replace(/\.js$/, '');
  // Node reads a specifier as a URL, and TypeScript as a path.
  return isTypeScript(path) ? written : written.replace(/[%#?]/g, encodeURIComponent);
}
