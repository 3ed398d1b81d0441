import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type * as Vm from 'node:vm';
import type { ParseResult, ParserOptions } from 'oxc-parser';
import { hostRequire, ownFile, ownFolder } from '../../loader/host/caller.js';
import { commonJsBuild, inJest } from '../../loader/host/runners.js';
import { upFrom } from '../../project/disk.js';

/** The native part of the parser. It gives its tree as JSON. */
export interface Native {
  parseSync(path: string, text: string, options?: ParserOptions): { program: string; errors: ParseResult['errors'] };
}

/** In a variable, so that no bundler follows it to native code. */
export const PARSER = ['oxc', 'parser'].join('-');

/** These tell the package's own loader to take another build. */
const SETTINGS = ['NAPI_RS_NATIVE_LIBRARY_PATH', 'NAPI_RS_FORCE_WASI', 'NAPI_RS_WASI_FLAVOR'];

/** Jest's `require` cannot load an ES module, and its `import` is slow. Node's own is outside the sandbox. */
function requireOutside(name: string): unknown {
  const { runInThisContext }: typeof Vm = hostRequire()('node:vm');
  const { getBuiltinModule } = runInThisContext('process') as NodeJS.Process;
  return getBuiltinModule('node:module').createRequire(ownFile())(name);
}

/** What the builds call this system, if it is a common one. */
function systemName(): string {
  const { platform, arch } = process;
  if (platform !== 'linux') return platform === 'win32' ? `win32-${arch}-msvc` : `${platform}-${arch}`;
  return `linux-${arch}-${readFileSync('/usr/bin/ldd', 'utf8').includes('musl') ? 'musl' : 'gnu'}`;
}

/** The real path of something in the nearest `node_modules` that has it. `findPackage` would read manifests too. */
function installed(path: string, from: string): string | undefined {
  for (const folder of upFrom(from)) {
    const candidate = join(folder, 'node_modules', path);
    if (existsSync(candidate)) return realpathSync.native(candidate);
  }
  return undefined;
}

/** The package's own loader knows every system and every installer, and takes twice as long as the build that it finds. */
function commonBuild(): Native | undefined {
  if (inJest() || process.versions.pnp || SETTINGS.some((it) => process.env[it])) return undefined;
  try {
    const system = systemName();
    // It is looked for from the package's folder, so that the build is of that version.
    const home = installed(PARSER, ownFolder());
    const file = home && installed(`@${PARSER}/binding-${system}/parser.${system}.node`, home);
    return file ? hostRequire()(file) : undefined;
  } catch {
    return undefined;
  }
}

async function anyBuild(): Promise<Native> {
  const loader = `${PARSER}/src-js/bindings`;
  return commonJsBuild || inJest() ? (requireOutside(loader) as Native) : import(/* @vite-ignore */ loader);
}

export const loadNative = async (): Promise<Native> => commonBuild() ?? anyBuild();
