import type { Node, ParamPattern } from 'oxc-parser';
import type { Parameter, Signature, Type } from '../../model/declared.js';
import type { Position } from '../../model/position.js';
import { awaited, abbreviated, typeKey, namedAfter, promiseOf, unreadType } from './compose.js';
import { withArguments, type TypeContext, type NodeInContext } from './type-context.js';
import { constructedIn, inferredResult } from './inference.js';
import { parametersOf, untyped } from './parameters.js';

type Callable = Node & {
  params: ParamPattern[];
  returnType?: { typeAnnotation: Node } | null;
  body?: unknown;
  async?: boolean;
};

/** The overloads that callers see, which leave the implementation out. `made` is what a constructor gives. */
export function signaturesOf(parts: readonly NodeInContext[], label: string, made?: Type): Signature[] {
  const all = parts.filter((it): it is NodeInContext<Callable> => 'params' in it.node);
  const overloads = all.filter(({ node }) => !node.body);
  const async = all.some(({ node }) => node.async);
  return (overloads.length ? overloads : all).map((it) => new WrittenSignature(it, label, async, made));
}

class WrittenSignature implements Signature {
  readonly parameters: Parameter[];
  readonly #node: Callable;
  readonly #context: TypeContext;
  readonly #label: string;
  #returns: Type | undefined;

  constructor(
    { node, context }: NodeInContext<Callable>,
    label: string,
    readonly async: boolean,
    made: Type | undefined,
  ) {
    this.#node = node;
    this.#context = withArguments(context, node);
    this.#label = label;
    this.#returns = made;
    this.parameters = parametersOf(node.params, this.#context);
  }

  get returns(): Type {
    const [node, context, label] = [this.#node, this.#context, this.#label];
    const written = node.returnType?.typeAnnotation;
    return (this.#returns ??= written
      ? ownResult(context.types.read(written, context), node, context, label)
      : unwritten(node, context, label));
  }

  get result(): Type {
    return awaited(this.returns);
  }

  get text(): string {
    const written = this.#node.returnType?.typeAnnotation;
    const result = written
      ? `${this.#label ? ':' : ' =>'} ${abbreviated(this.#context.scope.file.quote(written))}`
      : '';
    return `${this.#label}(${this.parameters.map((it) => it.text).join(', ')})${result}`;
  }

  get at(): Position {
    return this.#context.scope.file.at(this.#node);
  }
}

/** A result with no name of its own is known by its function, as `ReturnType<typeof f>`. */
function namedResult(base: Type, node: Callable, { types, scope, variables }: TypeContext, label: string): Type {
  const declaration = `result of ${scope.idAt(node)}`;
  const text = `ReturnType<typeof ${label}>`;
  const id = `${declaration}<${[...variables.values()].map(typeKey)}>`;
  return types.opaque(id, text, [base], namedAfter(declaration, text));
}

/** A declaration file spells out the shape that a source leaves to be inferred, and both must come to the same. */
function ownResult(type: Type, node: Callable, context: TypeContext, label: string): Type {
  if (type.kind === 'promise') return promiseOf(ownResult(type.value, node, context, label));
  if (!label || type.kind === 'unread' || type.named || type.id.startsWith('typeof ')) return type;
  // A function keeps its id, by which it also serves a parameter that spells it out.
  if (type.kind === 'function') return { ...type, named: namedAfter(type.id, type.text) };
  return type.kind === 'object' ? namedResult(type, node, context, label) : type;
}

/** A result that is neither written nor evident is still a type of its own. */
function unwritten(node: Callable, context: TypeContext, label: string): Type {
  const { types, scope } = context;
  const { file } = scope;
  const inferred = file.isTypeScript
    ? types.unlessCircular(node, () => inferredResult(node, context))
    : untyped(file, node);
  const doubt = file.unread(`${label} in ${file.name} declares no result`, node, 'Write its return type.');
  const unknown = (): Type => unreadType({ ...doubt, mayBe: constructedIn(node) }, 'unknown');
  const type = inferred ? ownResult(inferred, node, context, label) : namedResult(unknown(), node, context, label);
  return node.async ? promiseOf(awaited(type)) : type;
}

export function functionType(signature: Signature): Type {
  const parameters = signature.parameters.map(
    (it) => `${it.rest ? '...' : ''}${typeKey(it.type)}${it.optional ? '?' : ''}`,
  );
  const text = `(${signature.parameters.map((it) => it.text).join(', ')}) => ${signature.returns.text}`;
  return { kind: 'function', id: `(${parameters})=>${typeKey(signature.returns)}`, text: abbreviated(text), signature };
}
