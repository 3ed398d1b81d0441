import type { Node, ParamPattern } from 'oxc-parser';
import type { Parameter, Type } from '../../model/declared.js';
import type { Position } from '../../model/position.js';
import { annotationOf, decoratorsOf, hasDecorator, nameOf, pathOf, withoutModifiers } from '../syntax/nodes.js';
import type { SourceFile } from '../syntax/lexical-scope.js';
import { ANY, abbreviated, nonNullable, primitive, takesUndefined, unreadType } from './compose.js';
import type { TypeContext } from './type-context.js';
import { inferredType } from './inference.js';
import { referenceOf, referencesWithin } from './type-import.js';

const SHIP_TYPES_HINT =
  'Ship its .ts source, or build with "declaration": true and ship the .d.ts, or give the args in the config.';

/** The identifier or pattern that a parameter binds. */
export function patternOf(node: Node): Node {
  const inner = withoutModifiers(node);
  return inner.type === 'AssignmentPattern' ? inner.left : inner;
}

export function defaultOf(node: Node): Node | undefined {
  const inner = withoutModifiers(node);
  return inner.type === 'AssignmentPattern' ? inner.right : undefined;
}

export function nameOfParameter(node: ParamPattern): string | undefined {
  const pattern = patternOf(node);
  return nameOf(pattern.type === 'RestElement' ? pattern.argument : pattern);
}

/** Where a parameter starts in the text. Its node may start earlier, at its decorators. */
function startOf(pattern: Node, file: SourceFile): number {
  const after = Math.max(pattern.start, ('decorators' in pattern && pattern.decorators?.at(-1)?.end) || 0);
  return after + file.text.slice(after, pattern.end).search(/\S/);
}

/** The type of anything in a JavaScript file. */
export function untyped(file: SourceFile, node: Node): Type {
  return unreadType(
    file.unread(`${file.name} has neither a .ts source nor a .d.ts beside it`, node, SHIP_TYPES_HINT),
    'any',
  );
}

function typeOfDefault(node: Node, context: TypeContext): Type | undefined {
  const isPlain = node.type === 'Literal' && typeof node.value !== 'object';
  return isPlain ? primitive(typeof node.value) : inferredType(node, context);
}

/** Its type is read only when it is asked for, since that may mean parsing the declarations of a large package. */
class WrittenParameter implements Parameter {
  readonly name: string | undefined;
  readonly rest: boolean;
  readonly #node: ParamPattern;
  readonly #context: TypeContext;
  #type: Type | undefined;

  constructor(node: ParamPattern, context: TypeContext) {
    this.name = nameOfParameter(node);
    this.rest = node.type === 'RestElement';
    this.#node = node;
    this.#context = context;
  }

  get type(): Type {
    return nonNullable(this.fullType);
  }

  get takesUndefined(): boolean {
    return takesUndefined(this.fullType);
  }

  get reference(): Parameter['reference'] {
    const annotation = annotationOf(patternOf(this.#node));
    return annotation && referenceOf(annotation, this.#context);
  }

  get references(): NonNullable<Parameter['reference']>[] {
    const annotation = annotationOf(patternOf(this.#node));
    return annotation ? referencesWithin(annotation, this.#context) : [];
  }

  get optional(): boolean {
    const pattern = patternOf(this.#node);
    return this.hasDefault || ('optional' in pattern && !!pattern.optional);
  }

  get hasDefault(): boolean {
    return !!defaultOf(this.#node);
  }

  get decorated(): boolean {
    return hasDecorator(this.#node);
  }

  get decorators(): Parameter['decorators'] {
    const { file } = this.#context.scope;
    return decoratorsOf(this.#node).map(({ expression }) => {
      const [first = ''] = pathOf(expression.type === 'CallExpression' ? expression.callee : expression) ?? [];
      return { text: file.quote(expression), from: file.scope.locals.get(first)?.alias?.from?.specifier };
    });
  }

  get text(): string {
    return abbreviated(this.spelling);
  }

  get spelling(): string {
    const { file } = this.#context.scope;
    const pattern = patternOf(this.#node);
    const end = Math.max(withoutModifiers(this.#node).end, annotationOf(pattern)?.end ?? 0);
    return file.quote({ start: startOf(pattern, file), end });
  }

  get at(): Position {
    const { file } = this.#context.scope;
    const pattern = patternOf(this.#node);
    const start = startOf(pattern, file);
    return file.at(this.name && !this.rest ? { start, end: start + this.name.length } : pattern);
  }

  get fullType(): Type {
    return (this.#type ??= typeOfParameter(this.#node, this.#context));
  }
}

function typeOfParameter(node: ParamPattern, context: TypeContext): Type {
  const { file } = context.scope;
  const pattern = patternOf(node);
  if (!file.isTypeScript) return untyped(file, pattern);
  const annotation = annotationOf(pattern);
  if (annotation) return context.types.read(annotation, context);
  const initial = defaultOf(node);
  return (initial && typeOfDefault(initial, context)) ?? ANY;
}

export const parametersOf = (nodes: readonly ParamPattern[], context: TypeContext): Parameter[] =>
  nodes.filter((it) => nameOf(it) !== 'this').map((it) => new WrittenParameter(it, context));
