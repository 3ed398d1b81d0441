import type { CallExpression, Class, Node } from 'oxc-parser';
import type { Type } from '../../model/declared.js';
import type { Entity } from '../names/entities.js';
import { declarationsOf } from '../syntax/lexical-scope.js';
import {
  annotationOf,
  initializerOf,
  isClass,
  isConstructor,
  isFunction,
  nameOf,
  pathOf,
  walk,
} from '../syntax/nodes.js';
import { abbreviated, typeKey } from './compose.js';
import { basesAmong, basesByMembers } from './hidden-bases.js';
import { instancesOf, LazyObjectType } from './object-type.js';
import {
  typeArgumentsOf,
  typeParametersOf,
  type NodeInContext,
  type TypeContext,
  type TypeQueries,
} from './type-context.js';

/** Follows an expression that makes a class, such as `Timed(Repo<User>)`, to the types that its instances have. */

/** A class, as a function from its type arguments to the types of its instances. */
type ClassValue = (args: readonly Type[]) => Type[];

/** The parameters, constants and classes of the mixin function that is being followed, by name. */
type Locals = ReadonlyMap<string, ClassValue>;

/** The types of the instances of the class that `node` gives, with the type arguments `args`. */
export function mixinTypes(
  node: Node,
  context: TypeContext,
  args: readonly Type[],
  locals: Locals = new Map(),
): Type[] {
  const follow = (inner: Node, given = args): Type[] => mixinTypes(inner, context, given, locals);
  if (isClass(node)) return heritageOf(node, context, args, locals);
  switch (node.type) {
    case 'TSInstantiationExpression':
      return follow(node.expression, typeArgumentsOf(node, context));
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
      return follow(node.expression);
    case 'TSAsExpression':
    case 'TSTypeAssertion': {
      const asserted = constructedBy(context.types.read(node.typeAnnotation, context), args);
      // Mixins cast their result because the compiler infers too little. Elsewhere, a cast replaces the type.
      return locals.size || isClass(node.expression) || !asserted.length
        ? [...follow(node.expression), ...asserted]
        : asserted;
    }
    case 'CallExpression':
      return typesOfCall(node, context, args, locals);
    case 'ConditionalExpression':
      return [possibly(node, context, () => [...follow(node.consequent), ...follow(node.alternate)])];
    default:
      if (!mentionedIn(node, locals).length) {
        return pathOf(node)
          ? typesOfValue(context.types.names.resolve(node, context.scope, 'value'), context.types, args)
          : [];
      }
      if (node.type === 'Identifier') return locals.get(node.name)!(args);
      return [possibly(node, context, () => mentionedIn(node, locals).flatMap((it) => it(args)))];
  }
}

/**
 * The class whose constructor serves a subclass of `node`, as `Repo<User>` does for `Timed(Repo<User>)`. It is known only if
 * each mixin on the way returns one class, which extends the mixin's first parameter and passes all its arguments on.
 */
export function classBehindMixins(node: Node, context: TypeContext, args: readonly Type[]): Type | undefined {
  if (node.type !== 'CallExpression') {
    const [only, second] = isClass(node) ? [] : mixinTypes(node, context, args);
    return second ? undefined : only;
  }
  const mixin = calleeOf(node, context)?.node;
  const [base] = node.arguments;
  return mixin && base && keepsConstructor(mixin, context) ? classBehindMixins(base, context, args) : undefined;
}

function keepsConstructor({ params: [base], body }: Mixin, context: TypeContext): boolean {
  if (!body || base?.type !== 'Identifier') return false;
  const classes: Class[] = [];
  walk(body, (it) => !(isClass(it) && classes.push(it)));
  const [made, anotherClass] = classes;
  const [returned, anotherReturn] = readBody(body, context, new Map(), () => []);
  if (!made || !returned || anotherClass || anotherReturn || nameOf(made.superClass) !== base.name) return false;
  const isReturned = returned === made || (!!made.id && nameOf(returned) === made.id.name);
  const takesItsOwn = (it: Node): boolean =>
    it.type === 'MethodDefinition' && isConstructor(it) && it.value.params[0]?.type !== 'RestElement';
  return isReturned && !made.body.body.some(takesItsOwn);
}

/** The types of the instances of a class, or of a constant that holds one. */
export function typesOfValue(entity: Entity, types: TypeQueries, args: readonly Type[]): Type[] {
  const instance = types.instanceOf(entity, args);
  if (instance || entity.kind !== 'symbol') return instance ? [instance] : [];
  const [held] = declarationsOf(entity, 'value');
  // A declaration file has a constant with a type annotation in place of the call.
  if (!held || annotationOf(held.node)) return constructedBy(types.ofValue(entity), args);
  return types.unlessCircular(held.node, () => mixinTypes(held.node, types.contextOf(held.scope), args)) ?? [];
}

/** The instance types of a constructor type. One that is a bare list of members has lost the names of its bases. */
export function constructedBy(type: Type, args: readonly Type[]): Type[] {
  return instancesOf(type, args).map((it) => {
    if (it.kind !== 'object' || it.form !== 'literal' || it.named) return it;
    const hiddenBases = basesByMembers('the declaration of its mixin lists members, and names no bases', it);
    return new LazyObjectType(`mixed ${it.id}`, it.text, undefined, { bases: [it], hiddenBases });
  });
}

/** Stands for a base class that may or may not have the types in `candidates`. */
function possibly(node: Node, { scope, variables }: TypeContext, candidates: () => Type[]): Type {
  const text = abbreviated(scope.file.quote(node));
  const hiddenBases = basesAmong(`only running ${text} would tell what it extends`, candidates);
  const id = `mixed ${scope.idAt(node)}-${node.end}<${[...variables.values()].map(typeKey)}>`;
  return new LazyObjectType(id, text, undefined, { hiddenBases });
}

/** The context within a generic class or function. The compiler infers missing type arguments, so they stay open. */
function withInferable(context: TypeContext, node: Node, args: readonly (Type | undefined)[]): TypeContext {
  const variables = new Map(context.variables);
  for (const [index, it] of typeParametersOf(node).entries()) {
    variables.set(it.name.name, args[index] ?? { kind: 'variable', id: context.scope.idAt(it), text: it.name.name });
  }
  return { ...context, variables };
}

/** What a class within a mixin extends and implements. Unless it is generic itself, `args` go to its base. */
function heritageOf(node: Class, outer: TypeContext, args: readonly Type[], locals: Locals): Type[] {
  const context = withInferable(outer, node, args);
  const written = node.superTypeArguments?.params.map((it) => context.types.read(it, context));
  const baseArgs = written ?? (typeParametersOf(node).length ? [] : args);
  const bases = node.superClass ? mixinTypes(node.superClass, context, baseArgs, locals) : [];
  return [...bases, ...(node.implements ?? []).map((it) => context.types.read(it, context))];
}

type Mixin = Node & { params: Node[]; body: Node | null; returnType?: { typeAnnotation: Node } | null };

/** The function that a call goes to. A declaration file gives only its type. */
function calleeOf(call: CallExpression, { types, scope }: TypeContext): NodeInContext<Mixin> | undefined {
  const callee = types.names.resolve(call.callee, scope, 'value');
  const declarations = (callee.kind === 'symbol' ? callee.declarations : []).map(({ node, scope }) => ({
    node: initializerOf(node) ?? annotationOf(node) ?? node,
    context: types.contextOf(scope),
  }));
  const functions = declarations.filter(({ node }) => isFunction(node) || node.type === 'TSFunctionType');
  const last = functions.at(-1) as NodeInContext<Mixin> | undefined;
  // Only the compiler can choose among overloads, but they share one implementation.
  return functions.length === 1 || last?.node.body ? last : undefined;
}

function typesOfCall(call: CallExpression, caller: TypeContext, args: readonly Type[], outer: Locals): Type[] {
  const passed = call.arguments.map(
    (it): ClassValue =>
      (given) =>
        mixinTypes(it, caller, given, outer),
  );
  // Within a mixin, a call such as `bases.reduce(…)` may also give any class of the mixin that it mentions.
  const inputs = [...passed, ...mentionedIn(call.callee, outer)];
  const anyPassed: ClassValue = (given) => [possibly(call, caller, () => inputs.flatMap((it) => it(given)))];
  const callee = calleeOf(call, caller);
  const follow = (): Type[] | undefined => callee && resultOfMixin(callee, { call, caller, passed, anyPassed }, args);
  return caller.types.unlessCircular(call.callee, follow) ?? anyPassed(args);
}

function mentionedIn(root: Node, locals: Locals): ClassValue[] {
  const found = new Set<ClassValue>();
  walk(root, (it) => {
    if (it.type === 'Identifier' && locals.has(it.name)) found.add(locals.get(it.name)!);
    return true;
  });
  return [...found];
}

/** One call of a mixin function. */
interface MixinCall {
  call: CallExpression;
  caller: TypeContext;
  /** Its arguments, each taken as a class. */
  passed: ClassValue[];
  /** A class that may or may not extend each of them. */
  anyPassed: ClassValue;
}

function resultOfMixin(mixin: NodeInContext<Mixin>, site: MixinCall, args: readonly Type[]): Type[] {
  const { returnType, body } = mixin.node;
  const { context, locals } = bindArguments(mixin, site);
  const declared = returnType ? constructedBy(context.types.read(returnType.typeAnnotation, context), args) : [];
  const returned = body ? readBody(body, context, locals, site.anyPassed) : [];
  const follow = (): Type[] => returned.flatMap((it) => mixinTypes(it, context, args, locals));
  if (returned.length === 1) return [...follow(), ...declared];
  return [...declared, possibly(site.call, site.caller, () => [...follow(), ...site.passed.flatMap((it) => it(args))])];
}

/** Gives a mixin's parameters and type parameters what one call passes. */
function bindArguments(
  { node: mixin, context: outer }: NodeInContext<Mixin>,
  { call, caller, passed, anyPassed }: MixinCall,
): { context: TypeContext; locals: Map<string, ClassValue> } {
  const explicit = typeArgumentsOf(call, caller);
  const typeArguments = typeParametersOf(mixin).map(({ name }, position) => {
    // In `<T>(Base: T)`, the type parameter stands for the class that is passed.
    const index = mixin.params.findIndex((it) => isReferenceTo(annotationOf(it), name.name));
    const instances = passed[index];
    if (explicit[position] || !instances) return explicit[position];
    return new LazyObjectType(`typeof ${instances([]).map(typeKey)}`, name.name, undefined, { instances });
  });
  const context = withInferable(outer, mixin, typeArguments);
  const locals = new Map<string, ClassValue>();
  for (const [index, it] of mixin.params.entries()) {
    // `Timed<typeof Repo<User>>(Repo)` says more than its argument does.
    const stated = explicit.length && annotationOf(it) ? context.types.read(annotationOf(it)!, context) : undefined;
    const isClassType = stated && typeKey(stated).startsWith('typeof ');
    locals.set(nameOf(it) ?? '', isClassType ? (args) => instancesOf(stated, args) : (passed[index] ?? (() => [])));
  }
  // `...bases` and `{ base }` hold classes in a way that is not followed.
  for (const pattern of mixin.params.filter((it) => it.type !== 'Identifier')) {
    walk(pattern.type === 'AssignmentPattern' ? pattern.left : pattern, (it) => {
      if (it.type === 'Identifier') locals.set(it.name, anyPassed);
      return it.type !== 'TSTypeAnnotation';
    });
  }
  return { context, locals };
}

const isReferenceTo = (type: Node | undefined, name: string): boolean =>
  type?.type === 'TSTypeReference' && nameOf(type.typeName) === name;

/** Gives the expressions that a mixin's body returns, and adds the classes and variables that it declares to `locals`. */
function readBody(body: Node, context: TypeContext, locals: Map<string, ClassValue>, unknown: ClassValue): Node[] {
  if (body.type !== 'BlockStatement') return [body];
  const returned: Node[] = [];
  function declare(id: Node | null, value: Node | null): void {
    let isFollowing = false;
    locals.set(nameOf(id) ?? '', (args) => {
      if (!value || isFollowing) return unknown(args);
      isFollowing = true;
      const types = mixinTypes(value, context, args, locals);
      isFollowing = false;
      return types;
    });
  }
  walk(body, (it) => {
    if (it.type === 'ReturnStatement' && it.argument) returned.push(it.argument);
    if (it.type === 'ClassDeclaration') declare(it.id, it);
    if (it.type === 'VariableDeclaration') {
      for (const { id, init } of it.declarations) declare(id, it.kind === 'const' ? init : null);
    }
    return !isFunction(it) && !isClass(it);
  });
  return returned;
}
