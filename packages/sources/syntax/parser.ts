import { runInThisContext } from 'node:vm';
import type { parseSync } from 'oxc-parser';
import { ownFile } from '../../loader/caller.js';
import { commonJsBuild, inJest } from '../../loader/runners.js';
import { fail, reason } from '../../runtime/problem.js';

export type Parse = typeof parseSync;

/** In a variable, so that no bundler follows it to native code. */
const PARSER = ['oxc', 'parser'].join('-');

/** Jest's `require` cannot load an ES module, and its `import` is slow. Node's own is outside the sandbox. */
function requireOutside(name: string): { parseSync: Parse } {
  const { getBuiltinModule } = runInThisContext('process') as NodeJS.Process;
  return getBuiltinModule('node:module').createRequire(ownFile())(name);
}

let parse: Parse | undefined;

export async function loadParser(): Promise<Parse> {
  try {
    parse ??= (commonJsBuild || inJest() ? requireOutside(PARSER) : await import(/* @vite-ignore */ PARSER)).parseSync;
    return parse!;
  } catch (cause) {
    const hint =
      'It has a native part, among its optional dependencies: install those on this system, or use castlist compile.';
    return fail(
      'module-failed',
      `${PARSER}, which reads sources, failed to load: ${reason(cause)}`,
      {},
      { hint, cause },
    );
  }
}
