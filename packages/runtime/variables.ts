import { problem, type Place, type Problem, type ProblemCode } from './problem.js';

/** What `${...}` reads. */
export type VariableSource = Readonly<Record<string, string | undefined>>;

export interface VariableTypes {
  text: string;
  int: number;
  number: number;
  bool: boolean;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as JSON.parse: only its user knows the shape
  json: any;
  file: string;
}
export type VariableType = keyof VariableTypes;

/** Each gives undefined, or throws, for text that is not of its type. */
export const converters: { [T in VariableType]: (text: string) => VariableTypes[T] | undefined } = {
  text: String,
  int: (text) => (/^[+-]?\d+$/.test(text) && Number.isSafeInteger(+text) ? +text : undefined),
  number: (text) => (/^[\d.e+-]+$/i.test(text) && isFinite(+text) ? +text : undefined),
  bool: (text) => (/^(true|false)$/i.test(text) ? /t/i.test(text) : undefined),
  json: JSON.parse,
  file: (path) =>
    process
      .getBuiltinModule('fs')
      .readFileSync(path)
      .toString()
      .replace(/^\uFEFF|\r?\n$/g, ''),
};

/** Reads variables, collects what is wrong with them, and keeps their values out of errors. */
export class Variables {
  readonly #source: VariableSource;
  /** @internal Each is kept once, however many bindings read the variable. */
  readonly faults_: Record<string, Problem> = {};
  /** From each text that must not be shown to the name of its variable. */
  readonly #secrets = new Map<string, string>();

  constructor(source: VariableSource = globalThis.process?.env ?? {}) {
    this.#source = source;
  }

  /** The variable's value. After a problem it is undefined, and the wiring is never used. */
  read<T extends VariableType>(type: T, name: string, token: string, at: Place, fallback?: string): VariableTypes[T] {
    const given = Object.hasOwn(this.#source, name) ? this.#source[name]?.toString() : undefined;
    const text = given || (fallback ?? given);
    let value;
    try {
      if (text !== undefined) value = converters[type](text);
    } catch {
      // The error of a parser or of the file system quotes the value.
    }
    if (given) this.#remember([given, value], name);
    if (text === undefined) this.report('variable-unset', name, 'set', token, at);
    else if (value === undefined) this.report('variable-invalid', name, `a valid ${type}`, token, at);
    return value as VariableTypes[T];
  }

  /** Replaces the values of variables with their names: in a text, or in place in an error and what it holds. */
  hide_<T>(it: T, depth = 5): T {
    if (typeof it === 'string') {
      for (const [secret, name] of [...this.#secrets].sort((a, b) => b[0].length - a[0].length)) {
        // A short word such as "test" is also part of other words.
        const pattern = /^[a-z]{4,6}$/.test(secret) ? RegExp(`(?<![a-z])${secret}(?![a-z])`) : secret;
        it = (it as string).split(pattern).join(`\${${name}}`) as T;
      }
    }
    const data = it as Record<string, unknown> | undefined;
    let result = it;
    // Services that an error points to go on using the values, so plain data is copied and instances are left alone.
    if (depth && (data?.stack || ['Array', 'Object'].includes(data?.constructor?.name as string))) {
      for (const key of Object.getOwnPropertyNames(it)) {
        const field = data![key];
        const hidden = this.hide_(field, depth - 1);
        if (Object.is(hidden, field)) continue;
        if (result === it && !data!.stack) result = (Array.isArray(it) ? [...it] : { ...it }) as T;
        // A frozen error gives way to its text.
        if (!Reflect.set(result as object, key, hidden)) return this.hide_(data!.stack as T);
      }
    }
    return result;
  }

  #remember(value: unknown, name: string): void {
    if (typeof value === 'object') for (const part of Object.values(value ?? {})) this.#remember(part, name);
    // A shorter value would match by chance, all over a message.
    else if (typeof value === 'string' && value.length > 3) {
      this.#secrets.set(value, name);
      this.#remember(/\/\/[^:/]*:(.+)@/.exec(value)?.[1], name);
    }
  }

  /** Notes that `name` is not what is `wanted`. */
  report(code: ProblemCode, name: string, wanted: string, token: string, at: Place): void {
    this.faults_[name + wanted] ??= problem(code, `"${token}" needs ${name}, which is not ${wanted}`, at, { token });
  }
}
