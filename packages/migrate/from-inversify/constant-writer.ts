import { isDeepStrictEqual, types } from 'node:util';
import { append } from '../../model/groups.js';
import { isPlainData } from '../../runtime/variables/secrets.js';
import { variableMark } from '../comparison/plan-graph.js';
import { escapeVariables } from '../draft.js';
import { DISTINCTIVE_LENGTH, namesSecret } from '../environment-secrets.js';
import type { ApplicationModule } from './application-modules.js';
import { constantExpressions, typeOf, type ConstantExpression, type Primitive } from './constant-expressions.js';
import type { ExportIndex } from './export-index.js';
import { descendants } from './syntax-walk.js';

/** Thrown for a constant that a config cannot hold. The message says why, and never quotes the value. */
export class UnwritableConstant extends Error {}

const EXPORT_IT = 'Export it from a module and migrate again';

const fold = (name: string | undefined): string | undefined => name?.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase();

function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/**
 * Turns the value of `toConstantValue` into a value of a config.
 *
 * The running value does not tell where it came from, and one that was worked out from a variable or a file may be a
 * secret. So a primitive is written only if the application's code accounts for it: as a literal, as a variable, or as
 * a mix of the two.
 */
export class ConstantWriter {
  /** The variables that the application's code names. */
  readonly variableNames = new Set<string>();
  readonly #exports: ExportIndex;
  readonly #byValue = new Map<unknown, ConstantExpression[]>();
  /** Each word and each piece of literal text in the application's code. */
  readonly #words = new Set<string>();
  readonly #fragments = new Set<string>(['']);

  constructor(modules: readonly ApplicationModule[], exports: ExportIndex) {
    this.#exports = exports;
    for (const source of modules.flatMap((it) => (it.specifier ? [] : (it.source ?? [])))) {
      for (const it of constantExpressions(source)) append(this.#byValue, it.value, it);
      for (const node of descendants(source.program)) {
        if (node.type === 'Identifier') this.#words.add(node.name);
        else if (node.type === 'TemplateElement') this.#fragments.add(node.value.cooked ?? '');
        else if (node.type === 'Literal') this.#fragments.add(String(node.value));
      }
      for (const [, name] of source.text.matchAll(/\benv(?:\??\.|\[['"])([A-Z_][A-Z\d_]*)\b/g))
        this.variableNames.add(name!);
    }
    for (const name of Object.keys(process.env))
      if (name.length > 1 && this.isInCode(name)) this.variableNames.add(name);
  }

  /** Whether the application's code has this very word or text. */
  isInCode(text: string): boolean {
    return this.#words.has(text) || this.#fragments.has(text);
  }

  /** `label` is the identifier or key that the value stands under. */
  write(value: unknown, label: string, ancestors: unknown[] = []): unknown {
    const subject = ancestors.length ? `The member ${label} of its value` : 'Its value';
    const refuse = (fault: string): never => {
      throw new UnwritableConstant(`${subject} ${fault}.`);
    };
    if (value === null) return null;
    if (value === undefined)
      return refuse('is undefined, which a config cannot say. If a variable was not set, set it and migrate again');
    if (/^(string|number|boolean)$/.test(typeof value)) return this.#primitive(value as Primitive, label, refuse);
    if (types.isPromise(value)) return refuse('is a promise. Bind a factory that returns it');
    const name = this.#exports.nameOf(value);
    if (name) return `@import(${name})`;
    if (!this.#isWritable(value) || ancestors.includes(value))
      return refuse(`is not plain data, and no module exports it. ${EXPORT_IT}`);

    const [variable] =
      this.#variables().find(([, text]) => text.length > 2 && isDeepStrictEqual(parsedJson(text), value)) ?? [];
    if (variable) return variableMark(variable, 'json');
    const write = (it: unknown, key: string): unknown => this.write(it, key, [...ancestors, value]);
    if (Array.isArray(value)) return Array.from(value, (it) => write(it, label));
    if (!Object.keys(value).every((key) => this.isInCode(key)))
      return refuse(`has keys that are worked out as the program runs. ${EXPORT_IT}`);
    return Object.fromEntries(Object.entries(value).map(([key, it]) => [key, write(it, key)]));
  }

  #isWritable(value: unknown): value is object {
    if (types.isProxy(value) || !isPlainData(value) || Object.getOwnPropertySymbols(value).length) return false;
    return Object.values(Object.getOwnPropertyDescriptors(value)).every((it) => 'value' in it);
  }

  /** The variables that the code names and that have a value, the longest value first. */
  #variables(): [string, string][] {
    const set = [...this.variableNames].flatMap((name): [string, string][] =>
      process.env[name] ? [[name, process.env[name]]] : [],
    );
    return set.sort(([, a], [, b]) => b.length - a.length);
  }

  #primitive(value: Primitive, label: string, refuse: (fault: string) => never): Primitive {
    const readings = this.#readings(value, label);
    const [only] = readings;
    const isClear = only?.written !== undefined && readings.every(({ written }) => written === only.written);
    const isSecret =
      typeof value === 'string' && value !== '' && (namesSecret(label) || /:\/\/[^/\s]*:[^/\s]+@/.test(value));
    if (isClear && (only.readsVariables || !isSecret) && (typeof value !== 'number' || Number.isFinite(value))) {
      return typeof only.written === 'string' ? only.written.replace(/^@/, '@@') : only.written!;
    }
    // Equal primitives cannot be told apart, so an export counts only if chance is unlikely.
    const exported = this.#exports.find(value);
    if (exported && (String(value).length >= DISTINCTIVE_LENGTH || fold(exported.members.at(-1)) === fold(label))) {
      return `@import(${this.#exports.nameOf(value)})`;
    }
    if (isClear && isSecret) return refuse('looks like a secret. Put it in a variable and migrate again');
    return refuse(
      `is worked out as the program runs, perhaps from a variable. ${EXPORT_IT}, or bind it by hand with \${NAME}`,
    );
  }

  /** The ways in which the code may have come to a value. Those under the same label go before all others. */
  #readings(value: Primitive, label: string): ConstantExpression[] {
    const hasLabel = (it: ConstantExpression): boolean => fold(it.label) === fold(label);
    const expressions = this.#byValue.get(value) ?? [];
    const labelled = expressions.filter(hasLabel);
    if (labelled.length) return labelled;

    const asVariable = (name: string): ConstantExpression =>
      // An expression that reads the variable also knows its default.
      expressions.find(({ written }) => new RegExp(`^\\$\\{(\\w+:)?${name}[:}]`).test(String(written))) ?? {
        written: variableMark(name, typeOf(value)),
        readsVariables: true,
        label: name,
      };
    const names = this.#variables().flatMap(([name, text]) => (text === String(value) ? name : []));
    const namesakes = names.filter((name) => fold(name)!.endsWith(fold(label)!));
    if (namesakes.length) return namesakes.map(asVariable);
    // The code under this label reads a variable in a way that is not understood, so an equal literal is only chance.
    const unread = this.#byValue.get(undefined)?.filter(hasLabel) ?? [];
    const mentioned = names.filter((name) => unread.some(({ code }) => code?.includes(name)));
    if (unread.length)
      return mentioned.length && typeof value !== 'boolean' ? mentioned.map(asVariable) : this.#assembled(value);
    const all = [...expressions, ...names.map(asVariable)];
    // Many things are true, or 1, so that alone does not tie one of them to a variable.
    if ((typeof value === 'boolean' || String(value).length < 3) && all.some((it) => it.readsVariables)) return [];
    return all.length ? all : this.#assembled(value);
  }

  /** Text that is put together from variables and pieces of literal text, across modules or through functions. */
  #assembled(value: Primitive): ConstantExpression[] {
    if (typeof value !== 'string') return [];
    const variables = this.#variables();
    const assemble = (text: string): string | undefined => {
      if (this.#fragments.has(text)) return escapeVariables(text);
      const [name, part] = variables.find(([, it]) => text.includes(it)) ?? [];
      const pieces = name ? text.split(part!).map(assemble) : [undefined];
      return pieces.includes(undefined) ? undefined : pieces.join(variableMark(name!));
    };
    const written = this.#fragments.has(value) ? undefined : assemble(value);
    return written === undefined ? [] : [{ written, readsVariables: true, label: undefined }];
  }
}
