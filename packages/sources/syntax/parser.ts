import type * as Vm from 'node:vm';
import type { ParseResult, ParserOptions, Program } from 'oxc-parser';
import { hostRequire, ownFile } from '../../loader/host/caller.js';
import { commonJsBuild, inJest } from '../../loader/host/runners.js';
import { fail, reason } from '../../runtime/problem.js';

export type Parse = (path: string, text: string, options?: ParserOptions) => Pick<ParseResult, 'program' | 'errors'>;

/** The native parser gives its tree as JSON. */
interface Native {
  parseSync(...args: Parameters<Parse>): { program: string; errors: ParseResult['errors'] };
}

interface Decoder {
  jsonParseAst(json: string): Program;
}

/** In a variable, so that no bundler follows it to native code. */
const PARSER = ['oxc', 'parser'].join('-');

/** Jest's `require` cannot load an ES module, and its `import` is slow. Node's own is outside the sandbox. */
function requireOutside(name: string): unknown {
  const { runInThisContext }: typeof Vm = hostRequire()('node:vm');
  const { getBuiltinModule } = runInThisContext('process') as NodeJS.Process;
  return getBuiltinModule('node:module').createRequire(ownFile())(name);
}

async function loadPart<T>(part: string): Promise<T> {
  const name = `${PARSER}/src-js/${part}`;
  return commonJsBuild || inJest() ? (requireOutside(name) as T) : import(/* @vite-ignore */ name);
}

/** The package's own `parseSync` also converts each file's comments, imports and exports, which are not used here. */
async function openParser(): Promise<Parse> {
  const [native, decoder] = await Promise.all([loadPart<Native>('bindings'), loadPart<Decoder>('wrap.js')]);
  return (path, text, options) => {
    const { program, errors } = native.parseSync(path, text, options);
    return { program: decoder.jsonParseAst(program), errors };
  };
}

let parse: Parse | undefined;

export async function loadParser(): Promise<Parse> {
  try {
    return (parse ??= await openParser());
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
