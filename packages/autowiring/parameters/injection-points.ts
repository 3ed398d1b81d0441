// The places that autowiring fills: the parameters of a signature, and the members of an object of dependencies.
import type { Member, Parameter, Signature, Type } from '../../model/declared.js';
import { suppliedTo, type Consumer, type InjectionPoint } from '../consumer.js';
import { present } from '../matching/match-type.js';
import { propertiesOf } from '../matching/object-properties.js';

/** How deep objects of dependencies may lie in each other. A type may contain itself. */
const MAX_DEPTH = 3;

const includesUndefined = (type: Type): boolean =>
  type.kind === 'union' ? type.options.some(includesUndefined) : type.kind === 'primitive' && type.id === 'undefined';

function asParameter({ name, optional, type: fullType, text, at }: Member): Parameter {
  return {
    name,
    type: present(fullType),
    fullType,
    optional,
    takesUndefined: includesUndefined(fullType),
    hasDefault: false,
    rest: false,
    reference: undefined,
    decorated: false,
    decorators: [],
    spelling: text,
    text,
    at,
  };
}

function pointsOf(consumer: Consumer, parameters: readonly Parameter[], parent?: InjectionPoint): InjectionPoint[] {
  const outer = parent?.namesInUse ?? [];
  const namesInUse = [...outer, ...parameters.flatMap(({ name }) => name ?? [])];
  return parameters.map((parameter, index) => {
    const key = outer.includes(parameter.name!) ? undefined : parameter.name;
    return { consumer, parameter, index, arity: parameters.length, key, namesInUse, parent };
  });
}

export const parameterPoints = (consumer: Consumer, { parameters }: Signature): InjectionPoint[] =>
  pointsOf(consumer, parameters);

const depthOf = ({ parent }: InjectionPoint): number => (parent ? depthOf(parent) + 1 : 0);

/** A point for each member of a parameter whose type is a shape of properties. Any other parameter has none. */
export function memberPoints(point: InjectionPoint): InjectionPoint[] {
  if (!point.members) {
    const { consumer, parameter } = point;
    const properties = parameter.rest || depthOf(point) >= MAX_DEPTH ? undefined : propertiesOf(parameter.type);
    point.members = pointsOf(consumer, properties?.map(asParameter) ?? [], point);
  }
  return point.members;
}

/** Whether `args` or a `@make` names a member of a parameter. */
export function hasNamedMember(point: InjectionPoint): boolean {
  const { named = [] } = point.consumer.piece.args ?? {};
  const keys = [...named.map(({ key }) => key), ...(suppliedTo(point.consumer)?.some ?? [])];
  const others = keys.filter((key) => !point.namesInUse.includes(key));
  return others.length > 0 && memberPoints(point).some(({ key }) => others.includes(key!));
}
