import type { Node } from 'oxc-parser';
import type { Member, Signature, Type } from '../../model/declared.js';
import { append } from '../../model/groups.js';
import { annotationOf, initializerOf, isConstructor, isFunction, memberNameOf } from '../syntax/nodes.js';
import { ANY, nonNullable } from './compose.js';
import type { NodeInContext } from './type-context.js';
import { inferredType } from './inference.js';
import { defaultOf, nameOfParameter, patternOf } from './parameters.js';
import { functionType, signaturesOf } from './signatures.js';

/** The kind of a member of a class or interface: `method`, `get`, `set`, `constructor` or `property`. */
const roleOf = (node: Node): string => ('kind' in node ? String(node.kind) : 'property');

/** The function of a method or accessor. In an interface, that is the member itself. */
export const functionOf = ({ node, context }: NodeInContext): NodeInContext => ({
  node: initializerOf(node) ?? node,
  context,
});

export const accessOf = (node: Node): Member['access'] => ('accessibility' in node && node.accessibility) || 'public';

/** The members that one element declares, by name. A constructor declares its parameter properties. */
function declaredBy({ node, context }: NodeInContext): [string | undefined, NodeInContext][] {
  if (node.type !== 'MethodDefinition' || !isConstructor(node)) return [[memberNameOf(node), { node, context }]];
  const properties = node.value.params.filter((it) => it.type === 'TSParameterProperty');
  return properties.map((it) => [nameOfParameter(it), { node: it, context }]);
}

/** The members of a type. `levels` has its own elements and then those of each base, and the nearest declaration wins. */
export function membersOf(levels: NodeInContext[][], statics = false): Map<string, Member> {
  const members = new Map<string, Member>();
  for (const level of levels) {
    const groups = new Map<string, NodeInContext[]>();
    for (const [name, part] of level.flatMap(declaredBy)) {
      const isStatic = 'static' in part.node && part.node.static;
      if (name === undefined || isStatic !== statics || members.has(name)) continue;
      append(groups, name, part);
    }
    for (const [name, parts] of groups) members.set(name, memberOf(name, parts));
  }
  return members;
}

/** `parts` are the overloads of a method, a getter and its setter, or one property. */
function memberOf(name: string, parts: NodeInContext[]): Member {
  const { node, context } = parts[0]!;
  const roles = parts.map((it) => roleOf(it.node));
  const kind = roles[0] === 'method' || roles[0] === 'property' ? roles[0] : 'accessor';
  const { file } = context.scope;
  const overloads = (): Signature[] => signaturesOf(parts.map(functionOf), name);
  return {
    kind,
    name,
    access: accessOf(node),
    optional: !!(patternOf(node) as { optional?: boolean }).optional,
    readonly: kind === 'accessor' ? !roles.includes('set') : 'readonly' in node && !!node.readonly,
    get signatures() {
      return kind === 'method' ? overloads() : context.types.callsOf(nonNullable(this.type));
    },
    get type() {
      if (kind === 'property') return typeOfProperty(parts[0]!, name);
      if (kind === 'method') return functionType(overloads().at(-1)!);
      const getter = parts[roles.indexOf('get')];
      const [signature] = signaturesOf([functionOf(getter ?? parts[0]!)], name);
      return getter ? signature!.returns : (signature!.parameters[0]?.type ?? ANY);
    },
    get text() {
      return kind === 'method' ? overloads()[0]!.text : `${name}: ${this.type.text}`;
    },
    at: file.at('key' in node ? node.key : node),
  };
}

function typeOfProperty({ node, context }: NodeInContext, name: string): Type {
  const annotation = annotationOf(patternOf(node));
  if (annotation) return context.types.read(annotation, context);
  const initial = defaultOf(node) ?? initializerOf(node);
  if (initial && isFunction(initial)) return functionType(signaturesOf([{ node: initial, context }], name)[0]!);
  return (initial && inferredType(initial, context)) ?? ANY;
}
