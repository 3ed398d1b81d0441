// Small pieces of generated code. All of a user's text is escaped here on its way into that code.

const NAMED_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\' };
const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

/** The language's own words, and the names that generated code uses. */
const RESERVED =
  `abstract any arguments as asserts async await bigint boolean break case catch class const continue debugger
  declare default delete do else enum eval export exports extends false finally for function if implements import in infer
  instanceof interface keyof let module never new null number object of package private protected public readonly require
  return static string super switch symbol this throw true try type typeof undefined unique unknown var void while with yield
  Argument Array Infinity Map NaN NonNullable Promise ReturnType Symbol CompiledOptions CompiledWiring Container Get Instance Made Member Overload
  Services Settled at createContainer error holderOf it options scope token wiring`.split(/\s+/);

/** Escapes what would end a line or a script element, and what an editor would not show. */
const escape = (text: string): string =>
  text.replace(
    /[\\\p{Cc}\p{Cf}\p{Cs}\u2028\u2029]|<(?=[/!])/gu,
    (char) => NAMED_ESCAPES[char] ?? `\\u{${char.codePointAt(0)!.toString(16)}}`,
  );

export const quote = (text: string): string => `'${escape(text).replaceAll("'", "\\'")}'`;

/** Text within a template literal. Every `$` is escaped, since a brace may begin the next part. */
export const templateText = (text: string): string => escape(text).replace(/[`$]/g, '\\$&');

export const comment = (text: string): string => `// ${escape(text)}`;

export const isIdentifier = (text: string): boolean => IDENTIFIER.test(text);

export const member = (key: string): string => (isIdentifier(key) ? `.${key}` : `[${quote(key)}]`);

export const typeKey = (key: string): string => (isIdentifier(key) && key !== 'new' ? key : quote(key));

/** A key of an object literal, where a plain `__proto__` would set the prototype. */
export function property(key: string): string {
  if (key === '__proto__') return `[${quote(key)}]`;
  return isIdentifier(key) ? key : quote(key);
}

/** The code of a primitive, or undefined for what has none. */
export function literal(value: unknown): string | undefined {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (Object.is(value, -0)) return '-0';
  if (typeof value === 'symbol') {
    const key = Symbol.keyFor(value);
    const known = value.description?.replace(/^(Symbol|nodejs)\./, '') ?? '';
    if (Reflect.get(Symbol, known) === value) return `Symbol.${known}`;
    return key === undefined ? undefined : `Symbol.for(${quote(key)})`;
  }
  return Object(value) === value ? undefined : String(value);
}

export const indent = (code: string): string => code.replace(/^(?=.)/gm, '  ');

/** Items between brackets: on one line if they are short, else one to a line. */
export function enclose(open: string, items: readonly string[], close: string, separator = ','): string {
  const line = items.join(`${separator} `);
  if (line.length <= 88 && !line.includes('\n'))
    return open.endsWith('{') && line ? `${open} ${line} ${close}` : open + line + close;
  return `${open}\n${indent(items.map((item) => item + separator).join('\n'))}\n${close}`;
}

export const array = (items: readonly string[]): string => enclose('[', items, ']');

export const block = (head: string, statements: readonly string[]): string =>
  `${head} {\n${indent(statements.join('\n'))}\n}`;

export const attempt = (statement: string, onError: string): string =>
  `${block('try', [statement])} ${block('catch (error)', [onError])}`;

/** Makes unique identifiers, each as close to the wanted text as it can be. */
export class Identifiers {
  readonly #taken = new Set(RESERVED);
  readonly #counts = new Map<string, number>();

  take(wanted: string): string {
    const words = wanted.split(/[^\p{ID_Continue}$]|\p{Cf}/u).filter(Boolean);
    const joined = words
      .map((word, index) => (index ? word.replace(/^[a-z]/, (it) => it.toUpperCase()) : word))
      .join('');
    const base = isIdentifier(joined) ? joined : `_${joined}`;
    let name = base;
    while (this.#taken.has(name)) {
      this.#counts.set(base, (this.#counts.get(base) ?? 1) + 1);
      name = `${base}${/\d$/.test(base) ? '_' : ''}${this.#counts.get(base)}`;
    }
    this.#taken.add(name);
    return name;
  }
}
