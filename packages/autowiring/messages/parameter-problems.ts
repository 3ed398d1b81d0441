import { didYouMean, nearest, some } from '../../runtime/nearest.js';
import { problem, where, type Problem } from '../../runtime/problem.js';
import type { Parameter, Signature, Unread } from '../../model/declared.js';
import type { Value } from '../../model/definitions.js';
import type { Note } from '../../model/report.js';
import type { Entry } from '../../model/tree.js';
import { nameOf, type Consumer } from '../consumer.js';
import type { Candidate, Candidates } from '../matching/candidates.js';
import { argumentLine, bindingLine, placeOf, sampleFor } from './config-lines.js';
import { isNamed, namedWithin, type Match } from '../matching/match-type.js';
import type { NearMisses } from './near-misses.js';

const MOST_LISTED = 12;

const referenceTo = (token: string, mode: string): string => (mode === 'get' ? `@${token}` : `@${mode}(${token})`);

function lineOf({ binding, scanned }: Candidate): string {
  const place = scanned ? `${scanned.source.name.text}, scanned at ${where(scanned.declared.at)}` : where(binding.at);
  return `  ${binding.token} (${place})`;
}

function choiceForAll({ rank, binding, scanned }: Candidate): string {
  if (rank === 'scanned') return `bind one, as in ${bindingLine(binding.token, scanned!)}`;
  return rank === 'stated' ? 'keep implements on just one of them' : 'say implements on one of them';
}

/** Words the problems of one consumer. */
export class Faults {
  readonly #consumer: Consumer;
  readonly #token: string;

  constructor(consumer: Consumer) {
    this.#consumer = consumer;
    this.#token = consumer.binding.token;
  }

  unmatched(parameter: Parameter, index: number, match: Extract<Match, { kind: 'none' }>, near: NearMisses): Problem {
    const { type, mode } = match;
    const subject = this.#subject(parameter, index);
    if (isNamed(type)) {
      const line = this.#line(parameter, referenceTo('token', mode));
      const hint = [
        ...near.of(type),
        `Bind something of that type, say implements on a binding that has it, or ${line}.`,
      ];
      return this.#problem('unwired', `${subject} needs ${type.text}, which no binding has`, hint.join('\n'));
    }
    const line = this.#line(parameter, sampleFor(parameter));
    const isUnread = type.kind === 'unread';
    const fault = isUnread
      ? `a type that cannot be read: ${type.reason}`
      : `the type ${type.text}, which names no service`;
    const hint = isUnread && type.cure ? `${type.cure} Or ${line}.` : `To say what it gets, ${line}.`;
    return this.#problem('unwired', `${subject} has ${fault}`, hint);
  }

  ambiguous(parameter: Parameter, index: number, { type, mode, rivals }: Extract<Match, { kind: 'several' }>): Problem {
    const first = rivals[0]!;
    const lines = rivals.slice(0, MOST_LISTED).map(lineOf);
    if (rivals.length > MOST_LISTED) lines.push(`  and ${rivals.length - MOST_LISTED} more`);
    const line = this.#line(parameter, referenceTo(first.binding.token, mode));
    lines.push(`To choose here, ${line}. To choose for every parameter, ${choiceForAll(first)}.`);
    const tokens = some(rivals.map((it) => it.binding.token));
    const message = `${this.#subject(parameter, index)} needs ${type.text}, which several have: ${tokens}`;
    return this.#problem('ambiguous-type', message, lines.join('\n'));
  }

  /** Tells of a match that was missed, perhaps, only because a type cannot be read or is put together of others. */
  doubt(parameter: Parameter, index: number, match: Match, catalogue: Candidates): Note | undefined {
    if (match.kind === 'one' && match.chosen.rank !== 'scanned') return undefined;
    const { type } = match;
    const note = (fact: string, { reason }: Unread): Note =>
      this.#warning(parameter, index, `${fact}, since a type cannot be read: ${reason}.`);
    const isOther = ({ binding }: Pick<Candidate, 'binding'>): boolean => binding.token !== this.#token;
    if (type.kind === 'unread') {
      const namesake = type.mayBe?.flatMap((name) => catalogue.named(name)).find(isOther);
      return namesake && note(`is left out, and does not get "${namesake.binding.token}"`, type);
    }
    if (match.kind === 'none' && !isNamed(type)) {
      const near = namedWithin(type).flatMap((it) => catalogue.all(it, this.#token))[0];
      return near && this.#passedOver(parameter, index, near);
    }
    const claim = isNamed(type) ? catalogue.claims(type.named.name).find(isOther) : undefined;
    return claim && note(`passes over "${claim.binding.token}"`, claim.gap);
  }

  notGiven(parameter: Parameter, index: number): Problem {
    const line = this.#line(parameter, sampleFor(parameter));
    const hint = `Set autowire: true to fill it by its type, or ${line}.`;
    return this.#problem('unwired', `${this.#subject(parameter, index)} is not among its args`, hint);
  }

  severalInner(parameters: readonly Parameter[]): Problem {
    const names = parameters.map((it) => `${it.name ?? it.text} (${where(it.at)})`).join(', ');
    const message = `a wrapper of "${this.#token}" has several parameters of the type that it wraps: ${names}`;
    return this.#problem(
      'ambiguous-type',
      message,
      `To say which is wrapped, ${this.#line(parameters[0]!, '@inner')}.`,
    );
  }

  tooMany(parameter: Parameter, index: number, most: number): Problem {
    const hint = `Give them a tag, and ${this.#line(parameter, '@all(tag)')}.`;
    return this.#problem(
      'limit',
      `${this.#subject(parameter, index)} would get more than ${most} services by type`,
      hint,
    );
  }

  unreadable({ reason, cure, at }: Unread): Problem {
    const place = at ? ` (${where(at)})` : '';
    const hint = cure ? `${cure} Or give its args as a list.` : 'Give its args as a list: [] if it takes none.';
    return this.#problem('unwired', `the parameters of "${this.#token}" cannot be read: ${reason}${place}`, hint);
  }

  overloaded(signatures: readonly Signature[]): Problem {
    const lines = signatures.slice(0, MOST_LISTED).map(({ text, at }) => `  ${text} (${where(at)})\n`);
    const message = `"${this.#token}" has overloads, and the types do not tell which is meant`;
    return this.#problem('unwired', message, `${lines.join('')}Give its args as a list.`);
  }

  unknownName({ key, at }: Entry<Value>, signatures: readonly Signature[]): Problem {
    const parameters = signatures.flatMap((it) => it.parameters);
    const names = [...new Set(parameters.flatMap(({ name }) => name ?? []))];
    const known = `${didYouMean(nearest(key.replace(/^\$/, ''), names))}Its parameters are ${some(names)} (${where(signatures[0]!.at)}).`;
    const takesObject = parameters.some(({ type }) => type.kind === 'object' && type.members.has(key));
    const hint =
      takesObject || names.length < parameters.length
        ? `${known} To pass one object, put it in a list: args: [{ ${key}: ... }].`
        : known;
    return problem('unknown-key', `"${this.#token}" has no parameter "${key}"`, at, { token: this.#token, hint });
  }

  restIsNoList({ key, at }: Entry<Value>): Problem {
    const details = { token: this.#token, hint: 'Give its arguments as a list that is written out.' };
    return problem('invalid-value', `${key} is a rest parameter of "${this.#token}"`, at, details);
  }

  #passedOver(parameter: Parameter, index: number, { binding: { token }, type }: Candidate): Note {
    const fact = `is left out, since ${parameter.type.text} names no service, though "${token}" has the type ${type.text}`;
    return this.#warning(parameter, index, `${fact}. To say what it gets, ${this.#line(parameter, '@token')}.`);
  }

  #warning(parameter: Parameter, index: number, words: string): Note {
    const message = `${this.#subject(parameter, index)} ${words}`;
    return { message, at: placeOf(this.#consumer), token: this.#token, warns: true };
  }

  #subject(parameter: Parameter, index: number): string {
    const owner = this.#consumer.wrapper === undefined ? `"${this.#token}"` : `a wrapper of "${this.#token}"`;
    return `the parameter ${nameOf(parameter, index)} of ${owner} (${where(parameter.at)})`;
  }

  #line(parameter: Parameter, value: string): string {
    return argumentLine(this.#consumer, parameter, value);
  }

  #problem(code: Problem['code'], message: string, hint: string): Problem {
    return problem(code, message, placeOf(this.#consumer), { token: this.#token, hint });
  }
}
