import type { Node, ParamPattern } from 'oxc-parser';
import type { Parameter, Signature, Type } from '../../model/declared.js';
import { annotationOf, isDecoratedParameter, nameOf } from '../syntax/nodes.js';
import type { SourceFile } from '../syntax/scope.js';
import {
  ANY,
  awaited,
  brief,
  keyOf,
  namedAfter,
  present,
  primitive,
  promiseOf,
  takesUndefined,
  unreadType,
} from './compose.js';
import { withArguments, type Context, type Part } from './context.js';
import { constructedIn, evidentResult, evidentType } from './evident.js';
import { referenceOf } from './references.js';

type Callable = Node & {
  params: ParamPattern[];
  returnType?: { typeAnnotation: Node } | null;
  body?: unknown;
  async?: boolean;
};

const BUILD_THEM =
  'Ship its .ts source, or build with "declaration": true and ship the .d.ts, or give the args in the config.';

/** The identifier or pattern that a parameter binds. */
function patternOf(node: ParamPattern): Node {
  const inner = node.type === 'TSParameterProperty' ? node.parameter : node;
  return inner.type === 'AssignmentPattern' ? inner.left : inner;
}

export function nameOfParameter(node: ParamPattern): string | undefined {
  const pattern = patternOf(node);
  return nameOf(pattern.type === 'RestElement' ? pattern.argument : pattern);
}

/** The span of a parameter may begin with its decorators. */
function startOf(pattern: Node, file: SourceFile): number {
  const after = Math.max(pattern.start, ('decorators' in pattern && pattern.decorators?.at(-1)?.end) || 0);
  return after + file.text.slice(after, pattern.end).search(/\S/);
}

function untyped(file: SourceFile, node: Node): Type {
  return unreadType(
    file.unread(`${file.name} has neither a .ts source nor a .d.ts beside it`, node, BUILD_THEM),
    'any',
  );
}

function typeOfDefault(node: Node, context: Context): Type | undefined {
  const isPlain = node.type === 'Literal' && typeof node.value !== 'object';
  return isPlain ? primitive(typeof node.value) : evidentType(node, context);
}

function parameterOf(node: ParamPattern, context: Context): Parameter {
  const { file } = context.scope;
  const inner = node.type === 'TSParameterProperty' ? node.parameter : node;
  const pattern = patternOf(node);
  const annotation = annotationOf(pattern);
  const initial = inner.type === 'AssignmentPattern' ? inner.right : undefined;
  let written: Type | undefined;
  const read = (): Type => {
    if (!file.typed) return untyped(file, pattern);
    return annotation ? context.types.read(annotation, context) : ((initial && typeOfDefault(initial, context)) ?? ANY);
  };
  const start = startOf(pattern, file);
  const name = nameOfParameter(node);
  const rest = node.type === 'RestElement';
  return {
    name,
    // A type is followed only if it is asked for, since that may open the declarations of a large package.
    get type() {
      return present((written ??= read()));
    },
    get takesUndefined() {
      return takesUndefined((written ??= read()));
    },
    get reference() {
      return annotation && referenceOf(annotation, context);
    },
    optional: !!initial || ('optional' in pattern && !!pattern.optional),
    hasDefault: !!initial,
    rest,
    decorated: isDecoratedParameter(node),
    text: brief(file.quote({ start, end: Math.max(inner.end, annotation?.end ?? 0) })),
    at: file.at(name && !rest ? { start, end: start + name.length } : pattern),
  };
}

/** The overloads that callers see, which leave the implementation out. `made` is what a constructor gives. */
export function signaturesOf(parts: readonly Part[], label: string, made?: Type): Signature[] {
  const all = parts.filter((it): it is Part<Callable> => 'params' in it.node);
  const overloads = all.filter(({ node }) => !node.body);
  const async = all.some(({ node }) => node.async);
  return (overloads.length ? overloads : all).map((it) => signatureOf(it, label, async, made));
}

function signatureOf(part: Part<Callable>, label: string, async: boolean, made: Type | undefined): Signature {
  const { node } = part;
  const context = withArguments(part.context, node);
  const { file } = context.scope;
  const parameters = node.params.filter((it) => nameOf(it) !== 'this').map((it) => parameterOf(it, context));
  const written = node.returnType?.typeAnnotation;
  let returns = made;
  return {
    parameters,
    async,
    get returns() {
      returns ??= written
        ? ownResult(context.types.read(written, context), node, context, label)
        : unwritten(node, context, label);
      return returns;
    },
    get result() {
      return awaited(this.returns);
    },
    get text() {
      const result = written ? `${label ? ':' : ' =>'} ${brief(file.quote(written))}` : '';
      return `${label}(${parameters.map((it) => it.text).join(', ')})${result}`;
    },
    at: file.at(node),
  };
}

/** A result with no name of its own is known by its function, as `ReturnType<typeof f>`. */
function namedResult(base: Type, node: Callable, { types, scope, variables }: Context, label: string): Type {
  const declaration = `result of ${scope.idAt(node)}`;
  const text = `ReturnType<typeof ${label}>`;
  const id = `${declaration}<${[...variables.values()].map(keyOf)}>`;
  return types.opaque(id, text, [base], namedAfter(declaration, text));
}

/** A declaration file spells out the shape that a source leaves to be inferred, and both must come to the same. */
function ownResult(type: Type, node: Callable, context: Context, label: string): Type {
  if (type.kind === 'promise') return promiseOf(ownResult(type.value, node, context, label));
  if (!label || type.kind === 'unread' || type.named || type.id.startsWith('typeof ')) return type;
  // A function keeps its id, by which it also serves a parameter that spells it out.
  if (type.kind === 'function') return { ...type, named: namedAfter(type.id, type.text) };
  return type.kind === 'object' ? namedResult(type, node, context, label) : type;
}

/** A result that is neither written nor evident is still a type of its own. */
function unwritten(node: Callable, context: Context, label: string): Type {
  const { types, scope } = context;
  const { file } = scope;
  const evident = file.typed ? types.guarded(node, () => evidentResult(node, context)) : untyped(file, node);
  const doubt = file.unread(`${label} in ${file.name} declares no result`, node, 'Write its return type.');
  const unknown = (): Type => unreadType({ ...doubt, mayBe: constructedIn(node) }, 'unknown');
  const type = evident ? ownResult(evident, node, context, label) : namedResult(unknown(), node, context, label);
  return node.async ? promiseOf(awaited(type)) : type;
}

export function functionType(signature: Signature): Type {
  const parameters = signature.parameters.map(
    (it) => `${it.rest ? '...' : ''}${keyOf(it.type)}${it.optional ? '?' : ''}`,
  );
  const text = `(${signature.parameters.map((it) => it.text).join(', ')}) => ${signature.returns.text}`;
  return { kind: 'function', id: `(${parameters})=>${keyOf(signature.returns)}`, text: brief(text), signature };
}
