import type { Node } from 'oxc-parser';
import { escapeVariables } from '../draft.js';
import type { ApplicationModule } from './application-modules.js';
import { childrenOf, descendants, memberPath, nameIn, unwrapExpression } from './syntax-walk.js';

export type Primitive = string | number | boolean;

/** The value of an expression, and how a config says the same. */
interface Evaluated {
  value: Primitive | undefined;
  written: Primitive;
  /** Set if the expression is one variable, perhaps converted or with a default. */
  variable?: VariableUse;
  readsVariables?: boolean;
}

interface VariableUse {
  name: string;
  type?: 'int' | 'number' | 'bool';
  fallback?: Primitive;
}

/** An expression in the application's code that gives a primitive. */
export interface ConstantExpression {
  /** Both are missing if it depends on a variable in a way that a config cannot say. */
  value?: Primitive | undefined;
  written?: Primitive;
  readsVariables: boolean;
  /** The code of one that could not be worked out. */
  code?: string;
  /** The property, the variable or the bound identifier that it is the value of. */
  label: string | undefined;
}

const CONVERSIONS: Record<string, (text: string) => number> = {
  Number,
  parseInt,
  parseFloat,
  'Number.parseInt': parseInt,
  'Number.parseFloat': parseFloat,
};

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '**': (a, b) => a ** b,
};

const literal = (value: Primitive): Evaluated => ({
  value,
  written: typeof value === 'string' ? escapeVariables(value) : value,
});

function fromVariable(variable: VariableUse, value: Primitive | undefined): Evaluated {
  const { name, type, fallback } = variable;
  const written = `\${${type ? `${type}:` : ''}${name}${fallback === undefined ? '' : `:-${fallback}`}}`;
  return { value, written, variable, readsVariables: true };
}

const readVariable = (name: string): Evaluated => fromVariable({ name }, process.env[name]);

function withDefault(first: Evaluated | undefined, second: Evaluated | undefined): Evaluated | undefined {
  const variable = first?.variable;
  if (!variable || variable.fallback !== undefined || !second) return undefined;
  if (!second.variable && /[{}]/.test(String(second.written))) return undefined;
  const value = process.env[variable.name] ? first.value : second.value;
  // `process.env.PORT || 3000` is text while PORT is set, and a number while it is not.
  const type = variable.type ?? (typeof value === 'string' ? undefined : typeOf(value));
  return fromVariable({ ...variable, type, fallback: second.written }, value);
}

export function typeOf(value: unknown): VariableUse['type'] {
  if (typeof value === 'number') return Number.isInteger(value) ? 'int' : 'number';
  return typeof value === 'boolean' ? 'bool' : undefined;
}

function toNumber(it: Evaluated | undefined, convert: (text: string) => number): Evaluated | undefined {
  if (!it?.variable) return undefined;
  const value = convert(String(it.value));
  const isFraction = convert === parseFloat || [value, Number(it.variable.fallback)].some((number) => number % 1);
  return fromVariable({ ...it.variable, type: isFraction ? 'number' : 'int' }, value);
}

function concatenate(parts: (Evaluated | undefined)[]): Evaluated | undefined {
  if (!parts.every((it) => it?.value !== undefined)) return undefined;
  const join = (key: 'value' | 'written'): string => parts.map((it) => it![key]).join('');
  return { value: join('value'), written: join('written'), readsVariables: parts.some((it) => it!.readsVariables) };
}

/** Works out the expressions of one module that are made of literals and `process.env` alone. */
class ModuleEvaluator {
  /** What each constant is, by its name. A name that is declared twice has nothing. */
  readonly #constants = new Map<string, (() => Evaluated | undefined) | undefined>();
  readonly #underWay = new Set<string>();

  constructor(program: Node) {
    for (const node of descendants(program)) {
      if (node.type !== 'VariableDeclaration') continue;
      for (const { id, init } of node.declarations) {
        if (id.type === 'Identifier')
          this.#declare(id.name, () => (init && node.kind === 'const' ? this.evaluate(init) : undefined));
        else if (id.type === 'ObjectPattern' && init && memberPath(init)?.join() === 'process,env')
          this.#destructure(id.properties);
      }
    }
  }

  evaluate(given: Node): Evaluated | undefined {
    const node = unwrapExpression(given);
    switch (node.type) {
      case 'Literal':
        return /^(string|number|boolean)$/.test(typeof node.value) ? literal(node.value as Primitive) : undefined;
      case 'Identifier':
        return this.#constant(node.name);
      case 'MemberExpression': {
        const [, name] = /^process\.env\.(\w+)$/.exec(memberPath(node)?.join('.') ?? '') ?? [];
        return name ? readVariable(name) : undefined;
      }
      case 'TemplateLiteral':
        return concatenate(
          node.quasis.flatMap(({ value }, index) => [
            literal(value.cooked ?? ''),
            ...node.expressions.slice(index, index + 1).map((it) => this.evaluate(it)),
          ]),
        );
      case 'LogicalExpression':
        return node.operator === '&&' ? undefined : withDefault(this.evaluate(node.left), this.evaluate(node.right));
      case 'UnaryExpression': {
        const argument = this.evaluate(node.argument);
        if (node.operator === '-' && typeof argument?.written === 'number') return literal(-argument.written);
        return node.operator === '+' ? toNumber(argument, Number) : undefined;
      }
      case 'BinaryExpression':
        return this.#binary(node.operator, this.evaluate(node.left), this.evaluate(node.right));
      case 'CallExpression':
        return this.#call(memberPath(node.callee)?.join('.') ?? '', node.arguments);
      default:
        return undefined;
    }
  }

  #binary(operator: string, left: Evaluated | undefined, right: Evaluated | undefined): Evaluated | undefined {
    if (!left || !right) return undefined;
    if (typeof left.written === 'number' && typeof right.written === 'number') {
      return ARITHMETIC[operator] && literal(ARITHMETIC[operator](left.written, right.written));
    }
    if (operator === '+' && [left, right].some(({ value }) => typeof value === 'string'))
      return concatenate([left, right]);
    const isTrue = /^===?$/.test(operator) && right.written === 'true';
    if (!left.variable || !(isTrue || (/^!==?$/.test(operator) && right.written === 'false'))) return undefined;
    const holds = (text: unknown): boolean => (isTrue ? text === 'true' : text !== 'false');
    return fromVariable({ ...left.variable, type: 'bool', fallback: holds(left.variable.fallback) }, holds(left.value));
  }

  #call(callee: string, args: Node[]): Evaluated | undefined {
    const [first, second] = args.map((it) => this.evaluate(it));
    if (Object.hasOwn(CONVERSIONS, callee)) return toNumber(first, CONVERSIONS[callee]!);
    // A helper such as env('PORT', 3000). It is believed only where its value is the one that was bound.
    if (!/env/i.test(callee) || !/^[A-Z][A-Z\d_]+$/.test(String(first?.written))) return undefined;
    const variable = readVariable(String(first!.written));
    if (!second) return variable;
    return withDefault(typeof second.value === 'number' ? toNumber(variable, Number) : variable, second);
  }

  #constant(name: string): Evaluated | undefined {
    if (this.#underWay.has(name)) return undefined;
    this.#underWay.add(name);
    const evaluated = this.#constants.get(name)?.();
    this.#underWay.delete(name);
    return evaluated;
  }

  #declare(name: string, evaluate: () => Evaluated | undefined): void {
    this.#constants.set(name, this.#constants.has(name) ? undefined : evaluate);
  }

  /** `const { HOST, PORT: port = '80' } = process.env`. */
  #destructure(properties: Node[]): void {
    for (const property of properties) {
      if (property.type !== 'Property' || property.computed) continue;
      const { key, value } = property;
      const variable = readVariable(nameIn(key) ?? '');
      if (value.type === 'Identifier') this.#declare(value.name, () => variable);
      else if (value.type === 'AssignmentPattern') {
        this.#declare(nameIn(value.left) ?? '', () => withDefault(variable, this.evaluate(value.right)));
      }
    }
  }
}

/** The label that a node gives to one of its children. */
function labelFrom(node: Node, child: Node): string | undefined {
  if (node.type === 'Property' && child === node.value) return nameIn(node.key);
  if (node.type === 'VariableDeclarator' && child === node.init) return nameIn(node.id);
  if (node.type !== 'CallExpression' || child !== node.arguments[0] || node.callee.type !== 'MemberExpression')
    return undefined;
  const bind = unwrapExpression(node.callee.object);
  if (nameIn(node.callee.property) !== 'toConstantValue' || bind.type !== 'CallExpression') return undefined;
  // The last word of bind('port'), bind(TYPES.Port) or bind(Symbol.for('port')).
  return bind.arguments[0] && [...descendants(bind.arguments[0])].flatMap((it) => nameIn(it) ?? []).at(-1);
}

/** The expressions of a module that give a primitive, or that read a variable. */
export function constantExpressions({ text, program }: NonNullable<ApplicationModule['source']>): ConstantExpression[] {
  const evaluator = new ModuleEvaluator(program);
  const found: ConstantExpression[] = [];
  const mentionsVariable = (node: Node): boolean => /\benv\b/i.test(text.slice(node.start, node.end));
  const visit = (node: Node, label: string | undefined, isChosenByVariable: boolean): void => {
    const evaluated = evaluator.evaluate(node);
    if (evaluated) {
      const { value, written, readsVariables = false } = evaluated;
      found.push(
        isChosenByVariable ? { value, readsVariables: true, label } : { value, written, readsVariables, label },
      );
      return;
    }
    const isChoice = /^(Conditional|Logical|Binary|Unary)Expression$/.test(node.type) && mentionsVariable(node);
    if (label && (isChoice || (node.type === 'CallExpression' && mentionsVariable(node))))
      found.push({ readsVariables: true, label, code: text.slice(node.start, node.end) });
    const passesLabel = unwrapExpression(node) !== node || node.type === 'ArrayExpression';
    for (const child of childrenOf(node)) {
      const isName =
        child.type === 'Identifier' && (child === Reflect.get(node, 'id') || child === Reflect.get(node, 'property'));
      if (!isName) visit(child, passesLabel ? label : labelFrom(node, child), isChosenByVariable || isChoice);
    }
  };
  visit(program, undefined, false);
  return found;
}
