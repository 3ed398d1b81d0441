import type { Function as FunctionNode, Program } from 'oxc-parser';
import { once } from '../../model/groups.js';
import type { Class } from '../metadata/metadata-reader.js';
import { isConstructor } from '../../sources/syntax/nodes.js';
import { loadParser } from '../../sources/syntax/parser.js';

type Parse = (text: string) => Program;

const answers = new WeakMap<Class, number | undefined>();

/** Whether a part of a function uses `arguments`. Any function within it but an arrow has its own. */
function usesArguments(node: unknown): boolean {
  if (typeof node !== 'object' || !node) return false;
  const { type, name } = node as { type?: string; name?: unknown };
  if (type === 'Identifier') return name === 'arguments';
  return type !== 'FunctionExpression' && type !== 'FunctionDeclaration' && Object.values(node).some(usesArguments);
}

/** The constructor of a class, or the function that a compiler made of one. A proxy shows no code, and has none. */
function constructorOf(type: Class, parse: Parse): FunctionNode | undefined {
  const [statement] = parse(`(${Function.prototype.toString.call(type)})`).body;
  let node = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  while (node?.type === 'ParenthesizedExpression') node = node.expression;
  if (node?.type === 'FunctionExpression') return node;
  if (node?.type !== 'ClassExpression') return undefined;
  return (node.body.body.find(isConstructor) as { value: FunctionNode } | undefined)?.value;
}

function count({ params, body }: FunctionNode): number | undefined {
  const named = params.filter((it) => it.type !== 'RestElement').length;
  if (named === params.length && !usesArguments(body)) return named;
  // With nothing but `...args` or `arguments`, it is what a compiler writes for a class that has fields.
  return named ? Infinity : undefined;
}

/**
 * Gives a function that tells how many arguments a class's own constructor can take: undefined if it has none, or only
 * passes them up. JavaScript has no way to ask, so the code of the class is parsed.
 */
export async function constructorReader(): Promise<(type: Class) => number | undefined> {
  const parseSync = await loadParser();
  const parse: Parse = (text) => parseSync('class.js', text).program;
  return (type) =>
    once(answers, type, () => {
      const found = constructorOf(type, parse);
      return found && count(found);
    });
}
