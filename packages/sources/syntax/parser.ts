import type { BigIntLiteral, ParseResult, ParserOptions, Program, RegExpLiteral } from 'oxc-parser';
import { fail, reason } from '../../runtime/problem.js';
import { loadNative, PARSER } from './native.js';
import { outlineOf } from './outline.js';

/** What the parser has made of a text. Its tree can be taken once. */
export interface Syntax {
  errors: ParseResult['errors'];
  /** Given `whole`, which is to parse the same text again, it may give an outline. */
  tree(whole?: () => Program): Program;
}

export type Parse = (path: string, text: string, options?: ParserOptions) => Syntax;

/** A tree as it is sent. JSON has no form for some literals, so `fixes` has the path to each that lacks its value. */
interface Sent {
  node: Program;
  fixes: (string | number)[][];
}

const NO_FIXES = '"fixes":[]}';

function valueOf(literal: BigIntLiteral | RegExpLiteral): bigint | RegExp | null {
  if ('bigint' in literal) return BigInt(literal.bigint);
  try {
    return new RegExp(literal.regex.pattern, literal.regex.flags);
  } catch {
    return null;
  }
}

function wholeOf(json: string): Program {
  const { node, fixes }: Sent = JSON.parse(json);
  for (const path of fixes) {
    const literal = path.reduce<object>((holder, key) => Reflect.get(holder, key), node);
    Object.assign(literal, { value: valueOf(literal as BigIntLiteral | RegExpLiteral) });
  }
  return node;
}

function treeOf(json: string, whole: (() => Program) | undefined): Program {
  // The paths of `fixes` hold only in the whole tree.
  return (whole && json.endsWith(NO_FIXES) && outlineOf(json, whole)) || wholeOf(json);
}

/** The package's own `parseSync` also converts each file's comments, imports and exports, which are not used here. */
async function openParser(): Promise<Parse> {
  const native = await loadNative();
  return (path, text, options) => {
    const result = native.parseSync(path, text, options);
    return { errors: result.errors, tree: (whole) => treeOf(result.program, whole) };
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
