import type { CallExpression, Node } from 'oxc-parser';
import {
  calleeOf,
  initializerOf,
  isDecorateCall,
  isFunction,
  memberNameOf,
  nameOf,
  pathOf,
  requiredBy,
  walk,
} from './nodes.js';
import { NAMESPACE_IMPORT, type LexicalScope } from './lexical-scope.js';

const EXPORTS = /^(module\.)?exports$/;

const dotted = (node: Node | undefined): string => (node && pathOf(node)?.join('.')) ?? '';

/** The `x` of `() => x` or `function () { return x; }`. */
function returnedBy(node: Node | undefined): Node | undefined {
  const body = node && isFunction(node) && 'body' in node ? (node.body as Node | null) : undefined;
  if (body?.type !== 'BlockStatement') return body ?? undefined;
  const [only] = body.body;
  return only?.type === 'ReturnStatement' ? (only.argument ?? undefined) : undefined;
}

/**
 * Reads the assignments and calls at the top of a file: CommonJS exports, as people and compilers write them, and members
 * that are given to a class or a function after its declaration.
 */
export class AssignmentReader {
  readonly #scope: LexicalScope;
  /** The uses of `exports` that have been read. Any other use may change the exports in an unknown way. */
  readonly #understood = new Set<Node>();
  /** esbuild collects a module's exports in a variable first. These are such exports, by the variable's name. */
  readonly #gathered = new Map<string, [string, Node][]>();
  #compiled = false;
  /** `module.exports` has been replaced, and `exports` is still the old object. */
  #detached = false;

  constructor(scope: LexicalScope) {
    this.#scope = scope;
  }

  /** Whether the file sets `__esModule`, as CommonJS that was compiled from an ES module does. */
  get hasEsModuleMark(): boolean {
    return this.#compiled;
  }

  read(statement: Node): void {
    if (statement.type === 'ExpressionStatement') this.#expression(statement.expression);
    if (statement.type !== 'VariableDeclaration') return;
    for (const { init } of statement.declarations) if (init?.type === 'AssignmentExpression') this.#expression(init);
  }

  /** The first place where the file may change its exports in a way that only running it would show. */
  findDynamicExport(program: Node): Node | undefined {
    let found: Node | undefined;
    const visit = (node: Node): boolean => {
      if (this.#understood.has(node)) return false;
      const written = node.type === 'AssignmentExpression' ? [node.left] : [];
      const passed = node.type === 'CallExpression' ? node.arguments : [];
      found ??= passed.find((it) => !this.#understood.has(it) && EXPORTS.test(dotted(it)));
      found ??= written.find((it) => !this.#understood.has(it) && this.#writesExports(it));
      return !found;
    };
    walk(program, visit);
    return found;
  }

  #isExports(node: Node | undefined): boolean {
    return dotted(node) === 'module.exports' || (dotted(node) === 'exports' && !this.#detached);
  }

  #writesExports(target: Node): boolean {
    return target.type === 'MemberExpression' && (EXPORTS.test(dotted(target)) || EXPORTS.test(dotted(target.object)));
  }

  #expression(node: Node): void {
    if (node.type === 'SequenceExpression') node.expressions.forEach((it) => this.#expression(it));
    if (node.type === 'CallExpression') this.#call(node);
    // esbuild names the exports once more in code that never runs.
    if (node.type === 'LogicalExpression' && nameOf(node.left) === '0') this.#understood.add(node);
    if (node.type !== 'AssignmentExpression' || node.operator !== '=') return;
    this.#expression(node.right);
    const scope = this.#scope;
    const { left, right } = node;
    if (dotted(left) === 'exports')
      this.#detached = !/^module\.exports$/.test(dotted(right.type === 'AssignmentExpression' ? right.left : right));
    const key = left.type === 'MemberExpression' ? memberNameOf(left) : undefined;
    if (left.type !== 'MemberExpression' || key === undefined) return;
    if (dotted(left) === 'module.exports') this.#replace(right);
    else if (this.#isExports(left.object)) this.#export(key, right);
    else {
      const symbol = scope.locals.get(dotted(left.object).replace(/\.prototype$/, ''));
      const name = dotted(left.object).endsWith('.prototype') ? `prototype.${key}` : key;
      if (symbol) (symbol.assignedMembers ??= new Map()).set(name, { node: right, scope });
    }
    this.#understood.add(left);
  }

  #replace(node: Node): void {
    const scope = this.#scope;
    if (node.type === 'CallExpression' && calleeOf(node) === '__toCommonJS') {
      this.#compiled = true;
      for (const [name, value] of this.#gathered.get(dotted(node.arguments[0])) ?? []) this.#export(name, value);
    } else {
      this.#detached = node.type !== 'AssignmentExpression' || dotted(node.left) !== 'exports';
      scope.exports.clear();
      scope.exportAssignment = { node, scope };
    }
  }

  #export(name: string, node: Node): void {
    if (name === '__esModule') this.#compiled = true;
    else this.#scope.exports.set(name, [{ node, scope: this.#scope }]);
  }

  #call(node: CallExpression): void {
    const scope = this.#scope;
    const callee = calleeOf(node);
    const [first, second, third] = node.arguments;
    if (isDecorateCall(node)) {
      for (const it of node.arguments) {
        const symbol = scope.locals.get(pathOf(it)?.[0] ?? '');
        if (symbol) symbol.decorated = true;
      }
    } else if (callee === 'defineProperty' && this.#isExports(first) && second?.type === 'Literal' && third) {
      const parts = third.type === 'ObjectExpression' ? third.properties : [];
      const part = (name: string): Node | undefined =>
        parts.filter((it) => memberNameOf(it) === name).map(initializerOf)[0];
      this.#export(nameOf(second)!, part('value') ?? returnedBy(part('get')) ?? node);
      this.#understood.add(node);
    } else if (/^(assign|definePropert(y|ies)|setPrototypeOf)$/.test(callee) && scope.locals.has(dotted(first))) {
      scope.symbol(dotted(first)).extendedBy = { node, scope };
    } else if (callee === '__exportStar' && first && requiredBy(first)) {
      scope.starExports.push({ node: first, scope, from: { specifier: requiredBy(first)!, name: NAMESPACE_IMPORT } });
      this.#understood.add(node);
    } else if (callee === '__export' && second?.type === 'ObjectExpression') {
      const getters = second.properties.map((it): [string, Node] => [
        memberNameOf(it) ?? '',
        returnedBy(initializerOf(it)) ?? it,
      ]);
      this.#gathered.set(dotted(first), getters);
    }
  }
}

/** Marks the variables that are assigned again anywhere in the file. A compiler's `A = __decorate(…, A)` does not count. */
export function markReassignments(program: Node, scope: LexicalScope): void {
  walk(program, (node) => {
    if (node.type !== 'AssignmentExpression' || node.left.type !== 'Identifier') return true;
    let value: Node = node.right;
    while (value.type === 'AssignmentExpression') value = value.right;
    const symbol = scope.locals.get(node.left.name);
    if (symbol && !isDecorateCall(value)) symbol.reassigned = true;
    return true;
  });
}
