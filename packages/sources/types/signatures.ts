import type { Node, ParamPattern } from 'oxc-parser';
import type { Parameter, Signature, Type } from '../../model/declared.js';
import type { Position } from '../../model/position.js';
import { awaited, abbreviated, genericText, typeKey, namedAfter, promiseOf, unreadType } from './compose.js';
import { withArguments, type TypeContext, type NodeInContext } from './type-context.js';
import { constructedIn, inferredResult } from './inference.js';
import { parametersOf, untyped } from './parameters.js';

type Callable = Node & {
  params: ParamPattern[];
  returnType?: { typeAnnotation: Node } | null;
  body?: unknown;
  async?: boolean;
};

interface Instantiation {
  /** For a constructor: the type of the instance. */
  instance?: Type;
  /** The type arguments of a generic function. */
  args?: readonly Type[];
}

/** The overloads that callers see, which leave out the implementation. `label` names the function in messages. */
export function signaturesOf(parts: readonly NodeInContext[], label: string, given: Instantiation = {}): Signature[] {
  const all = parts.filter((it): it is NodeInContext<Callable> => 'params' in it.node);
  const overloads = all.filter(({ node }) => !node.body);
  return (overloads.length ? overloads : all).map((it) => new WrittenSignature(it, label, given));
}

class WrittenSignature implements Signature {
  readonly parameters: Parameter[];
  readonly #node: Callable;
  readonly #context: TypeContext;
  readonly #label: string;
  #returns: Type | undefined;

  constructor({ node, context }: NodeInContext<Callable>, label: string, { instance, args }: Instantiation) {
    this.#node = node;
    this.#context = withArguments(context, node, args);
    this.#label = label;
    this.#returns = instance;
    this.parameters = parametersOf(node.params, this.#context);
  }

  get returns(): Type {
    const [node, context, label] = [this.#node, this.#context, this.#label];
    const written = node.returnType?.typeAnnotation;
    return (this.#returns ??= written
      ? withResultName(context.types.read(written, context), node, context, label)
      : unannotatedResult(node, context, label));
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

/** Makes a result that has no name a type of its own, which `ReturnType<typeof fn>` names. */
function namedAfterFunction(type: Type, node: Callable, { types, scope, variables }: TypeContext, label: string): Type {
  const args = [...variables.values()];
  const name = `ReturnType<typeof ${genericText(label, args)}>`;
  return types.nameFor(type, `result of ${scope.idAt(node)}`, name, args);
}

/**
 * Names a return type after its function, if it has no name. A declaration file spells out the shape that a source leaves
 * to be inferred, and this makes the two agree.
 */
function withResultName(type: Type, node: Callable, context: TypeContext, label: string): Type {
  if (type.kind === 'promise')
    return promiseOf(withResultName(type.value, node, context, label), type.id.split('<')[0]);
  if (!label || type.kind === 'unread' || type.named || type.id.startsWith('typeof ')) return type;
  // A function type keeps its id, so that it also serves a parameter which spells that type out.
  if (type.kind === 'function') return { ...type, named: namedAfter(type.id, type.text) };
  return type.kind === 'object' ? namedAfterFunction(type, node, context, label) : type;
}

/** The result of a function with no return type. Even if that cannot be inferred, `ReturnType<typeof fn>` names it. */
function unannotatedResult(node: Callable, context: TypeContext, label: string): Type {
  const { types, scope } = context;
  const { file } = scope;
  const inferred = file.isTypeScript
    ? types.unlessCircular(node, () => inferredResult(node, context))
    : untyped(file, node);
  const why = file.unread(`${label} in ${file.name} declares no result`, node, 'Write its return type.');
  const type = inferred
    ? withResultName(inferred, node, context, label)
    : namedAfterFunction(
        unreadType({ ...why, mayBe: constructedIn(node), isGuess: true }, 'unknown'),
        node,
        context,
        label,
      );
  return node.async ? promiseOf(awaited(type)) : type;
}

export function functionType(signature: Signature): Type {
  const parameters = signature.parameters.map(
    (it) => `${it.rest ? '...' : ''}${typeKey(it.fullType)}${it.optional ? '?' : ''}`,
  );
  const text = `(${signature.parameters.map((it) => it.text).join(', ')}) => ${signature.returns.text}`;
  return { kind: 'function', id: `(${parameters})=>${typeKey(signature.returns)}`, text: abbreviated(text), signature };
}
