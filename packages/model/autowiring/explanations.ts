import { didYouMean, nearest, some } from '../../runtime/nearest.js';
import { problem, where, type Problem } from '../../runtime/problem.js';
import type { Parameter, Signature, Type, Unread } from '../declared.js';
import type { Binding, Value } from '../definitions.js';
import type { Entry } from '../tree.js';
import { lineToWrite, nameOf, type Asker } from './asker.js';
import type { BindingTypes } from './binding-types.js';
import type { Candidate, Catalogue } from './catalogue.js';
import type { Scanned } from './declarations.js';
import { isNamed, type Match } from './match.js';

const MOST_LISTED = 12;
const VARIABLE_TYPES: Record<string, string> = { string: '', number: 'number:', boolean: 'bool:' };
const RANK_REASONS = {
  stated: 'says that it implements',
  bound: 'is the binding that has',
  scanned: 'is the scanned class that has',
};

/** What the words are drawn from. */
export interface Facts {
  bindings: ReadonlyMap<string, Binding>;
  offers: ReadonlyMap<string, Scanned>;
  types: BindingTypes;
  catalogue: Catalogue;
}

/** Why a parameter gets what it does. */
export function reasonFor(match: Match): string {
  if (match.kind === 'one')
    return `${match.chosen.binding.token} ${RANK_REASONS[match.chosen.rank]} the type ${match.type.text}`;
  if (match.kind === 'all')
    return `${match.members.length ? 'all that have' : 'nothing has'} the type ${match.type.text}`;
  if (match.type.kind === 'unread') return `its type cannot be read: ${match.type.reason}`;
  return isNamed(match.type)
    ? `nothing has the type ${match.type.text}`
    : `${match.type.text} is not the type of a service`;
}

const referenceTo = (token: string, mode: string): string => (mode === 'get' ? `@${token}` : `@${mode}(${token})`);

/** A value that might suit a parameter that no type can fill. */
function sampleFor({ name = 'value' }: Parameter, { text }: Type): string {
  const variable = name
    .replace(/(?<=[a-z\d])(?=[A-Z])/g, '_')
    .replace(/\W/g, '_')
    .toUpperCase();
  return Object.hasOwn(VARIABLE_TYPES, text) ? `\${${VARIABLE_TYPES[text]}${variable}}` : '@token';
}

const placeOf = ({ binding, scanned }: Candidate): string =>
  scanned ? `${scanned.source.name.text}, scanned at ${where(scanned.declared.at)}` : where(binding.at);

/** Words the problems of one asker. */
export class Faults {
  readonly #asker: Asker;
  readonly #facts: Facts;
  readonly #token: string;

  constructor(asker: Asker, facts: Facts) {
    this.#asker = asker;
    this.#facts = facts;
    this.#token = asker.binding.token;
  }

  unmatched(parameter: Parameter, index: number, { type, mode }: Extract<Match, { kind: 'none' }>): Problem {
    const subject = this.#subject(parameter, index);
    const line = this.#line(parameter, isNamed(type) ? referenceTo('token', mode) : sampleFor(parameter, type));
    if (type.kind === 'unread') {
      const hint = type.cure ? `${type.cure} Or ${line}.` : `To say what it gets, ${line}.`;
      return this.#problem('unwired', `${subject} has a type that cannot be read: ${type.reason}`, hint);
    }
    if (!isNamed(type)) {
      return this.#problem(
        'unwired',
        `${subject} has the type ${type.text}, which names no service`,
        `To say what it gets, ${line}.`,
      );
    }
    const hint = [
      ...this.#nearMisses(type),
      `Bind something of that type, say implements on a binding that has it, or ${line}.`,
    ];
    return this.#problem('unwired', `${subject} needs ${type.text}, which no binding has`, hint.join('\n'));
  }

  ambiguous(parameter: Parameter, index: number, { type, mode, rivals }: Extract<Match, { kind: 'several' }>): Problem {
    const [{ rank, binding, scanned }] = rivals as [Candidate];
    const lines = rivals.slice(0, MOST_LISTED).map((it) => `  ${it.binding.token} (${placeOf(it)})`);
    if (rivals.length > MOST_LISTED) lines.push(`  and ${rivals.length - MOST_LISTED} more`);
    const forAll = {
      stated: 'keep implements on one of them',
      bound: 'say implements on one of them',
      scanned: `bind one, as in ${binding.token}${/\.properties$/i.test(binding.at.file ?? '') ? ' =' : ':'} ${scanned?.source.name.text}`,
    }[rank];
    const line = this.#line(parameter, referenceTo(binding.token, mode));
    const hint = `${lines.join('\n')}\nTo choose here, ${line}. To choose for every parameter, ${forAll}.`;
    const tokens = some(rivals.map((it) => it.binding.token));
    return this.#problem(
      'ambiguous-type',
      `${this.#subject(parameter, index)} needs ${type.text}, which several have: ${tokens}`,
      hint,
    );
  }

  notGiven(parameter: Parameter, index: number): Problem {
    const line = this.#line(parameter, sampleFor(parameter, parameter.type));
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

  /** Bindings that look as if they should have had the type, each with why it has not. */
  #nearMisses(type: Exclude<Type, Unread>): string[] {
    const { bindings, catalogue, types } = this.#facts;
    const lines = catalogue.named(type.named!.name).map(({ binding: { token }, type: other }) => {
      if (other.id === type.id) return 'It has that type itself, but never gets its own token.';
      if (other.named!.declaration === type.named!.declaration)
        return `${token} has ${other.text}, which is another type.`;
      const place = other.named!.at ? `, from ${where(other.named!.at)}` : '';
      return `${token} has another type of that name${place}.`;
    });
    const had = (binding: Binding): boolean =>
      binding.history.some(({ source }) => types.ofSource(source).some(({ id }) => id === type.id));
    const others = [...bindings.values()].filter(({ token }) => token !== this.#token);
    for (const { token } of others.filter(had)) {
      lines.push(`${token} had that type, but what replaces or wraps its source does not declare it.`);
    }
    const untyped = others.filter(({ token }) => !types.of(token).length).map(({ token }) => token);
    return [...lines.slice(0, MOST_LISTED), ...(untyped.length ? [`No type is known of ${some(untyped)}.`] : [])];
  }

  #subject(parameter: Parameter, index: number): string {
    const owner = this.#asker.wrapper === undefined ? `"${this.#token}"` : `a wrapper of "${this.#token}"`;
    return `the parameter ${nameOf(parameter, index)} of ${owner} (${where(parameter.at)})`;
  }

  #line(parameter: Parameter, value: string): string {
    return lineToWrite(this.#asker, parameter, value, this.#facts.offers.has(this.#token));
  }

  #problem(code: Problem['code'], message: string, hint: string): Problem {
    return problem(code, message, this.#asker.piece.source.at, { token: this.#token, hint });
  }
}
