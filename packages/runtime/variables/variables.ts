import { some } from '../nearest.js';
import { problem, type Place, type Problem, type ProblemCode } from '../problem.js';
import { isPlainData, Secrets } from './secrets.js';
import { converters, EXPECTED, type VariableType, type VariableTypes } from './types.js';

/** What `${...}` reads: an object of texts, such as `process.env` or the `env` of a Worker. */
export type VariableSource = object;

/** One `${...}` of a config. */
export interface Variable<T extends VariableType = VariableType> {
  name: string;
  /** Default: text. */
  type?: T;
  at: Place;
  /** The default, as it is written. */
  fallback?: string | undefined;
  /** The parts of the default, if it holds variables. */
  nested?: readonly (string | Variable)[];
  /** What `${NAME:?why}` says. */
  why?: string;
}

/** A `select`, as far as its variables go. */
export interface Selector {
  /** As the config has it. */
  written: string;
  at: Place;
  parts: readonly (string | Variable)[];
  cases: readonly string[];
}

const SPACE_HINT = 'It has a space or a line end before or after it. Take that away.';

const fold = (name: string): string => name.normalize().toLowerCase();

/** Gives undefined for what is not of the type. The error of a parser or of the file system would quote the value. */
function convert(type: VariableType, given: unknown): unknown {
  try {
    // A Worker's `env` holds JSON that is parsed already, and bindings that have no text.
    if (isPlainData(given)) return type === 'json' ? given : undefined;
    const text = String(given);
    const hasText = typeof given === 'object' ? !text.startsWith('[object ') : typeof given !== 'function';
    return hasText ? converters[type](text) : undefined;
  } catch {
    return undefined;
  }
}

/** Reads variables, and collects what is wrong with them. */
export class Variables {
  readonly secrets = new Secrets();
  readonly #source: VariableSource;
  /** Each problem, with the words that are the same for all the bindings that read its variable. */
  readonly #found: { problem: Problem; subject: string }[] = [];

  constructor(source: VariableSource = globalThis.process?.env ?? {}) {
    this.#source = source;
  }

  /** The variable's value. After a problem it is undefined, and `token` is never built. */
  read<T extends VariableType = 'text'>(variable: Variable<T>, token: string): VariableTypes[T] {
    return this.#read(variable, token) as VariableTypes[T];
  }

  /** The case that a select names, in any letter case. */
  select({ written, at, parts, cases }: Selector, token: string): string | undefined {
    const text = this.#join(parts, token);
    if (text === undefined) return undefined;
    const caseNamed = (name: string): string | undefined => cases.find((it) => fold(it) === fold(name));
    const chosen = caseNamed(text);
    if (chosen !== undefined) return chosen;
    const hint = caseNamed(text.trim()) === undefined ? undefined : SPACE_HINT;
    return this.report('variable-invalid', `${written}, which is not one of ${some(cases)}`, token, at, hint);
  }

  /** Records that `token` needs what `subject` describes. */
  report(code: ProblemCode, subject: string, token: string, at: Place, hint?: string): undefined {
    this.#found.push({ subject, problem: problem(code, `"${token}" needs ${subject}`, at, { token, hint }) });
  }

  /** The problems of the tokens that `concerns` accepts. Each is given once, however many bindings read the variable. */
  problems(concerns: (token: string) => boolean = () => true): Problem[] {
    const first = new Map<string, Problem>();
    for (const { problem, subject } of this.#found) {
      if (concerns(problem.token!) && !first.has(subject)) first.set(subject, problem);
    }
    return [...first.values()];
  }

  #read(variable: Variable, token: string): unknown {
    const { name, type = 'text', at, fallback, nested, why } = variable;
    const given: unknown = Object.hasOwn(this.#source, name) ? Reflect.get(this.#source, name) : undefined;
    const isEmpty = given == null || given === '';

    if (isEmpty && (nested || fallback !== undefined)) {
      const text = nested ? this.#join(nested, token) : fallback;
      if (text === undefined) return undefined;
      const value = this.#convert(variable, text, `the default of ${name}`, token);
      if (nested && type !== 'text') this.secrets.remember(value, name);
      return value;
    }
    if (isEmpty && why !== undefined) {
      const subject = `${name}, which is ${given === '' ? 'empty' : 'not set'}${why && `: ${why}`}`;
      return this.report('variable-unset', subject, token, at, 'Set it.');
    }
    if (given == null) {
      const hint = `Set it, or give a default: \${${name}:-...}.`;
      return this.report('variable-unset', `${name}, which is not set`, token, at, hint);
    }
    const value = this.#convert(variable, given, name, token);
    this.secrets.remember([given, value], name);
    return value;
  }

  #convert({ type = 'text', at }: Variable, given: unknown, what: string, token: string): unknown {
    const value = convert(type, given);
    if (value !== undefined) return value;
    let hint = `Expected: ${EXPECTED[type]}.`;
    if (typeof given === 'object') hint = 'It is an object. Read data with json:, and give a binding as an input.';
    else if (typeof given === 'string' && convert(type, given.trim()) !== undefined) hint = SPACE_HINT;
    return this.report('variable-invalid', `${what}, which is not a valid ${type}`, token, at, hint);
  }

  /** Undefined if one of the variables has a problem. */
  #join(parts: readonly (string | Variable)[], token: string): string | undefined {
    const values = parts.map((part) => (typeof part === 'string' ? part : this.#read(part, token)));
    return values.includes(undefined) ? undefined : values.join('');
  }
}
