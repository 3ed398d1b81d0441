import type { Value } from '../../model/definitions.js';
import { some } from '../../runtime/nearest.js';
import { problem, where, type Problem } from '../../runtime/problem.js';
import { parameterName, type InjectionPoint } from '../consumer.js';
import type { Candidate } from '../matching/candidates.js';
import { isNamed, type Match } from '../matching/match-type.js';
import { argumentLine, bindingLine, sampleFor } from './config-lines.js';
import { offerImplements, offerImplementsForObject } from './implements-line.js';
import type { NearMisses } from './near-misses.js';
import { MOST_LISTED, problemOf } from './signature-problems.js';

// The problems of one parameter, each with a hint that gives the line to write.

/** How a message names a parameter: `the parameter db of "orders" (src/orders.ts:4:15)`. */
export function describeParameter(point: InjectionPoint): string {
  const { binding, wrapper } = point.consumer;
  const owner = wrapper === undefined ? `"${binding.token}"` : `a wrapper of "${binding.token}"`;
  const object = point.parent?.parameter.name;
  const subject = point.parent ? `member ${object ? `${object}.` : ''}` : 'parameter ';
  return `the ${subject}${parameterName(point)} of ${owner} (${where(point.parameter.at)})`;
}

/** The reference that gets `token` in the way that a parameter's type asks for. */
export const referenceText = (token: string, { mode, make }: Exclude<Match, { kind: 'all' }>): string =>
  mode === 'get' ? `@${token}` : `@${mode}(${[token, ...(make?.parameters ?? [])].join(', ')})`;

/** The other cure for a member of an object with a name, which may be meant as one service. */
function cureForObject({ parent }: InjectionPoint, near: NearMisses): string[] {
  const { name, type } = parent?.parameter ?? {};
  if (!name || !type || !isNamed(type)) return [];
  return [
    ...near.of(type),
    `${name} is filled member by member, since no binding has ${type.text}. If one should, bind it, or say implements on it.`,
  ];
}

/** `predicate` continues the sentence that begins with the parameter. */
export const parameterProblem = (
  point: InjectionPoint,
  code: Problem['code'],
  predicate: string,
  hint: string,
): Problem => problemOf(point.consumer, code, `${describeParameter(point)} ${predicate}`, hint);

export function unmatched(point: InjectionPoint, match: Match & { kind: 'none' }, near: NearMisses): Problem {
  const { type } = match;
  const forObject = offerImplementsForObject(near.untyped, point);
  if (isNamed(type)) {
    const line = argumentLine(point, referenceText('token', match));
    const hint = [
      ...forObject,
      ...offerImplements(near.untyped, point, type),
      ...near.of(type),
      `Bind something of that type, say implements on a binding that has it, or ${line}.`,
      ...cureForObject(point, near),
    ];
    return parameterProblem(point, 'unwired', `needs ${type.text}, which no binding has`, hint.join('\n'));
  }
  const line = argumentLine(point, sampleFor(point.parameter));
  const isUnread = type.kind === 'unread';
  const fault = isUnread
    ? `a type that cannot be read: ${type.reason}`
    : `the type ${type.text}, which names no service`;
  const hint = isUnread && type.cure ? `${type.cure} Or ${line}.` : `To say what it gets, ${line}.`;
  return parameterProblem(
    point,
    'unwired',
    `has ${fault}`,
    [...forObject, hint, ...cureForObject(point, near)].join('\n'),
  );
}

function describeCandidate({ binding, scanned }: Candidate): string {
  const place = scanned ? `${scanned.source.name.text}, scanned at ${where(scanned.declared.at)}` : where(binding.at);
  return `  ${binding.token} (${place})`;
}

function howToChooseForAll({ rank, binding, scanned }: Candidate): string {
  if (rank === 'scanned') return `bind one, as in ${bindingLine(binding.token, scanned!)}`;
  return rank === 'stated' ? 'keep implements on just one of them' : 'say implements on one of them';
}

export function ambiguous(point: InjectionPoint, match: Match & { kind: 'several' }): Problem {
  const { type, rivals } = match;
  const first = rivals[0]!;
  const lines = rivals.slice(0, MOST_LISTED).map(describeCandidate);
  if (rivals.length > MOST_LISTED) lines.push(`  and ${rivals.length - MOST_LISTED} more`);
  const line = argumentLine(point, referenceText(first.binding.token, match));
  lines.push(`To choose here, ${line}. To choose for every parameter, ${howToChooseForAll(first)}.`);
  const tokens = some(rivals.map((it) => it.binding.token));
  return parameterProblem(
    point,
    'ambiguous-type',
    `needs ${type.text}, which several have: ${tokens}`,
    lines.join('\n'),
  );
}

export function notGiven(point: InjectionPoint): Problem {
  const hint = `Set autowire: true to fill it by its type, or ${argumentLine(point, sampleFor(point.parameter))}.`;
  return parameterProblem(point, 'unwired', 'is not among its args', hint);
}

export function notOptional(point: InjectionPoint): Problem {
  const hint = 'Write @auto() to fill it by its type, or give it a value.';
  return parameterProblem(point, 'unwired', 'is required, so @default() cannot leave it out', hint);
}

export function severalWrapped(points: readonly InjectionPoint[]): Problem {
  const { consumer } = points[0]!;
  const names = points.map(({ parameter: it }) => `${it.name ?? it.text} (${where(it.at)})`).join(', ');
  const message = `a wrapper of "${consumer.binding.token}" has several parameters of the type that it wraps: ${names}`;
  return problemOf(
    consumer,
    'ambiguous-type',
    message,
    `To say which is wrapped, ${argumentLine(points[0]!, '@inner')}.`,
  );
}

export function tooMany(point: InjectionPoint, most: number): Problem {
  const hint = `Give them a tag, and ${argumentLine(point, '@all(tag)')}.`;
  return parameterProblem(point, 'limit', `would get more than ${most} services by type`, hint);
}

export function restIsNoList({ consumer, parameter }: InjectionPoint, { at }: Value): Problem {
  const { token } = consumer.binding;
  const hint = 'Give its arguments as a list that is written out.';
  return problem('invalid-value', `${parameter.name} is a rest parameter of "${token}"`, at, { token, hint });
}
