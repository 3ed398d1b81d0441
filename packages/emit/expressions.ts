import type { Call, Import, Reference, Supplied, Value, Variable } from '../model/definitions.js';
import type { Step } from '../model/plan/plan.js';
import type { Entry } from '../model/tree.js';
import { array, enclose, literal, member, property, templateText } from './code.js';

/** The parts of an expression that compiled wiring and the type check write differently. */
export interface Dialect {
  /** The code for a reference, in any mode and with its `members`. */
  reference(reference: Reference): string;
  /** An `@import`. */
  imported(value: Import): string;
  variable(variable: Variable): string;
  /** A value that has no code, such as a date. */
  opaque(value: Value): string;
  /** May change the finished code of each value, as by adding a cast. */
  amend(code: string, value: Value): string;
  /** The condition under which a reference has its target, if that has a `when` and the reference can do without. */
  condition?(reference: Reference): string | undefined;
  /** An argument of a `@make`. Without this it is written as its fallback, since the `@make` itself has its type. */
  supplied?(value: Supplied, otherwise: string | undefined): string;
  /** Text to put before each argument, item and entry. `path` leads to it from the argument list. */
  mark?(value: Value, path: (string | number)[], entry?: Entry<Value>): string;
}

/** A mistake in a supplied argument can only lie in its fallback, so that is what gets the mark. */
const marked = (value: Value): Value => (value.kind === 'supplied' && value.otherwise) || value;

const item = (value: Value, dialect: Dialect, path: (string | number)[]): string =>
  (dialect.mark?.(marked(value), path) ?? '') + expression(value, dialect, path);

/** An object. A member that autowiring made optional is not in it while its target is off, nor is any such one of `props`. */
function object(
  entries: readonly Entry<Value>[],
  dialect: Dialect,
  path: (string | number)[],
  isProps = false,
): string {
  const code = (entry: Entry<Value>): string => {
    const { key, value } = entry;
    const inner = [...path, key];
    const staysUndefined = !isProps && value.kind === 'reference' && value.mode === 'optional';
    const condition = !staysUndefined && conditionOf(value, dialect);
    if (condition) return `...(${condition} ? { ${property(key)}: ${bare(value, dialect, inner)} } : {})`;
    return `${dialect.mark?.(marked(value), inner, entry) ?? ''}${property(key)}: ${expression(value, dialect, inner)}`;
  };
  return enclose('{', entries.map(code), '}');
}

function bare(value: Value, dialect: Dialect, path: (string | number)[]): string {
  switch (value.kind) {
    case 'literal':
      return literal(value.value) ?? dialect.opaque(value);
    case 'text':
      return `\`${value.parts.map((it) => (typeof it === 'string' ? templateText(it) : `\${${dialect.variable(it)}}`)).join('')}\``;
    case 'list':
      return array(value.items.map((it, index) => item(it, dialect, [...path, index])));
    case 'map':
      return object(value.entries, dialect, path);
    case 'variable':
      return dialect.variable(value);
    case 'import':
      return dialect.imported(value);
    case 'reference':
      return value.absent ? 'undefined' : dialect.reference(value);
    case 'supplied': {
      const otherwise = value.otherwise && expression(value.otherwise, dialect, path);
      return dialect.supplied?.(value, otherwise) ?? otherwise ?? '(undefined as any)';
    }
  }
}

/** The condition under which a value is given at all. An optional list is given if any of its items is. */
function conditionOf(value: Value, dialect: Dialect): string | undefined {
  if (value.kind === 'reference') return dialect.condition?.(value);
  if (value.kind !== 'list' || !value.optional) return undefined;
  const conditions = value.items.map((it) => conditionOf(it, dialect));
  return conditions.includes(undefined) ? undefined : [...new Set(conditions)].join(' || ');
}

export function expression(value: Value, dialect: Dialect, path: (string | number)[] = []): string {
  const code = dialect.amend(bare(value, dialect, path), value);
  const condition = conditionOf(value, dialect);
  if (!condition) return code;
  const isItem = value.kind === 'reference' && value.ifOff === 'skip';
  return isItem ? `...(${condition} ? [${code}] : [])` : `${condition} ? ${code} : undefined`;
}

/** The object of a step's `props`. One that has no value is not in it, so that the property keeps its initial value. */
export const properties = (props: readonly Entry<Value>[], dialect: Dialect): string =>
  object(props, dialect, [], true);

function invocation(callee: string, args: readonly Value[], dialect: Dialect): string {
  const items = args.map((arg, index) => item(arg, dialect, [index]));
  return enclose(`${callee}(`, items, ')');
}

/** The expression that makes a step's object. `callee` is the code for its class or function. */
export function making({ source, args }: Step, callee: () => string, dialect: Dialect): string {
  if ('value' in source) return expression(source.value, dialect);
  if (source.kind === 'input' || source.kind === 'broken') return 'undefined';
  const head =
    source.kind === 'method'
      ? dialect.reference(source.service) + member(source.method)
      : (source.kind === 'class' ? 'new ' : '') + callee();
  return invocation(head, args, dialect);
}

/** The expression that makes one of `calls` on `receiver`. */
export const calling = (receiver: string, { name, args }: Call, dialect: Dialect): string =>
  invocation(receiver + member(name), args, dialect);
