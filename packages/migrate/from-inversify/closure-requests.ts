import { parseSync, type Node } from 'oxc-parser';
import type { Injection } from '../../model/injection.js';
import { codeOf, type AnyFunction, type ContainerReader } from './old-container.js';
import { childrenOf, descendants, memberPath, nameIn, unwrapExpression } from './syntax-walk.js';
import { capturedVariables } from './v8-inspector.js';

/** What a closure asks its container for, as far as its code shows. */
export interface ClosureRequests {
  injections: Injection[];
  /** It has the container in a way that could not be followed, so it may ask for anything. */
  isOpen: boolean;
}

const GETTER = /^(get|tryGet)(All)?(Named|Tagged)?(Async)?$/;
const UNKNOWN = Symbol('unknown');
/** How far calls of other functions are followed. */
const DEEPEST_CALL = 3;

const isContainer = (value: unknown): boolean =>
  typeof value === 'object' && !!value && 'isBound' in value && 'bind' in value;

function parseFunction(code: string): (Node & { params: Node[]; body: Node }) | undefined {
  // The code of a method is no expression, and parses only within an object.
  for (const text of [`(${code})`, `({${code}})`]) {
    const { program, errors } = parseSync('closure.js', text);
    if (!errors.length) return [...descendants(program)].find((it) => 'params' in it) as never;
  }
  return undefined;
}

/** Reads the code of one function, with the values of the variables around it. */
class ClosureReader {
  readonly #reader: ContainerReader;
  readonly #found: ClosureRequests;
  readonly #depth: number;
  /** The names of the parameter that is inversify's context, or of the parts taken from it. */
  #contextNames: string[] = [];
  #captured = new Map<string, unknown>();

  constructor(reader: ContainerReader, found: ClosureRequests, depth: number) {
    this.#reader = reader;
    this.#found = found;
    this.#depth = depth;
  }

  read(closure: AnyFunction, takesContext: boolean): void {
    const tree = parseFunction(codeOf(closure));
    // A bound or native function shows no code.
    if (!tree) return void (this.#found.isOpen ||= takesContext);
    const namesIn = (node: Node | undefined): string[] =>
      node ? [...descendants(node)].flatMap((it) => (it.type === 'Identifier' ? it.name : [])) : [];
    if (takesContext) this.#contextNames = namesIn(tree.params[0]);
    const declared = [...descendants(tree)].flatMap((it) =>
      it.type === 'VariableDeclarator' ? namesIn(it.id) : 'params' in it ? (it.params as Node[]).flatMap(namesIn) : [],
    );
    const used = namesIn(tree.body);
    this.#captured = capturedVariables(closure, (name) => used.includes(name) && !declared.includes(name));
    this.#visit(tree.body);
  }

  #visit(node: Node): void {
    if (node.type === 'CallExpression' && this.#readGetter(node.callee, node.arguments)) return;
    const path = memberPath(node);
    if (!path) {
      const isKey = (child: Node): boolean =>
        'computed' in node && !node.computed && child === Reflect.get(node, 'key' in node ? 'key' : 'property');
      const children = childrenOf(node);
      // The key and the value of a shorthand property may be one node.
      for (const child of children) if (!isKey(child) || ('shorthand' in node && node.shorthand)) this.#visit(child);
      return;
    }
    if (path.some((_, end) => this.#isContainer(path.slice(0, end + 1)))) this.#found.isOpen = true;
    const value = this.#valueAt(path);
    if (typeof value === 'function' && this.#depth < DEEPEST_CALL && !codeOf(value).startsWith('class')) {
      new ClosureReader(this.#reader, this.#found, this.#depth + 1).read(value as AnyFunction, false);
    }
  }

  /** Takes in a call such as `context.container.get(TYPES.Db)`, if its arguments can be worked out. */
  #readGetter(callee: Node, args: Node[]): boolean {
    const path = memberPath(callee) ?? [];
    const method = path.at(-1) ?? '';
    if (!GETTER.test(method) || !this.#isContainer(path.slice(0, -1))) return false;
    const values = args.map((it) => this.#evaluate(it));
    if (values.includes(UNKNOWN)) return false;
    this.#found.injections.push(this.#reader.injectionOf(method, values));
    return true;
  }

  /** What `this` is cannot be seen, so a member of it counts by its name. */
  #isContainer(path: string[]): boolean {
    if (path[0] === 'this') return /container/i.test(path.at(-1)!);
    return this.#contextNames.includes(path[0]!) || isContainer(this.#valueAt(path));
  }

  #evaluate(given: Node): unknown {
    const node = unwrapExpression(given);
    if (node.type === 'Literal') return node.value;
    if (node.type === 'CallExpression' && memberPath(node.callee)?.join('.') === 'Symbol.for') {
      const key = node.arguments[0] && this.#evaluate(node.arguments[0]);
      return typeof key === 'string' ? Symbol.for(key) : UNKNOWN;
    }
    if (node.type === 'ObjectExpression') {
      const entries = node.properties.map((it) =>
        it.type === 'Property' && !it.computed ? [nameIn(it.key), this.#evaluate(it.value)] : [UNKNOWN],
      );
      return entries.flat().includes(UNKNOWN) ? UNKNOWN : Object.fromEntries(entries);
    }
    return this.#valueAt(memberPath(node) ?? []) ?? UNKNOWN;
  }

  /** Only the getters that compilers write for exports are run. */
  #valueAt([variable = '', ...keys]: string[]): unknown {
    return keys.reduce((holder, key) => {
      const object = Object(holder) as { __esModule?: boolean };
      return object.__esModule ? Reflect.get(object, key) : Object.getOwnPropertyDescriptor(object, key)?.value;
    }, this.#captured.get(variable));
  }
}

/** With `takesContext`, the first parameter of the closure is inversify's context, which leads to the container. */
export function requestsOf(closure: AnyFunction, takesContext: boolean, reader: ContainerReader): ClosureRequests {
  const found: ClosureRequests = { injections: [], isOpen: false };
  new ClosureReader(reader, found, 0).read(closure, takesContext);
  return found;
}
