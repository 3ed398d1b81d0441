import type * as Vm from 'node:vm';
import type * as Oxc from 'oxc-parser';
import { hostRequire, ownFile } from '../../loader/host/caller.js';
import { commonJsBuild, inJest } from '../../loader/host/runners.js';
import { fail, reason } from '../../runtime/problem.js';

export type Parse = typeof Oxc.parseSync;

/** The name is computed so that an application's bundler does not follow the import into native code. */
const PARSER = ['oxc', 'parser'].join('-');

/** Loads a package with Node's own `require`, outside any sandbox. Jest's `require` cannot load an ES module. */
function requireOutsideSandbox(name: string): unknown {
  const { runInThisContext }: typeof Vm = hostRequire()('node:vm');
  const { getBuiltinModule } = runInThisContext('process') as NodeJS.Process;
  return getBuiltinModule('node:module').createRequire(ownFile())(name);
}

/** Loads oxc's parser, which only a config that reads sources needs. */
export async function loadParser(): Promise<Parse> {
  try {
    const oxc: typeof Oxc =
      commonJsBuild || inJest() ? requireOutsideSandbox(PARSER) : await import(/* @vite-ignore */ PARSER);
    return oxc.parseSync;
  } catch (cause) {
    const message = `${PARSER}, which reads sources, failed to load: ${reason(cause)}`;
    const hint =
      'It has a native part, among its optional dependencies: install those on this system, or use castlist compile.';
    return fail('module-failed', message, {}, { hint, cause });
  }
}
