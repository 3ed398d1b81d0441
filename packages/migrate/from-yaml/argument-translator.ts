import { escapeVariables } from '../draft.js';
import type { RegisteredParameter } from './service-registry.js';
import { isYamlMap } from './services-file.js';

/** Thrown for a service that a config cannot hold. The message says why, and what to do. */
export class Untranslatable extends Error {}

/** Gives the tokens for what arguments refer to. */
export interface ArgumentTargets {
  service(id: string, isOptional: boolean): string;
  parameter(name: string): string;
  tag(name: string): string;
}

type Parameters = ReadonlyMap<string, RegisteredParameter>;

const PLACEHOLDER = /%(env\([^%\s]+\)|[^%\s]+)%/g;
const VARIABLE_TYPES = new Map([
  [undefined, ''],
  ['string', ''],
  ['int', 'int:'],
  ['float', 'number:'],
  ['bool', 'bool:'],
  ['json', 'json:'],
  ['file', 'file:'],
]);

/** Turns the arguments and parameters of node-dependency-injection and Symfony into values of a config. */
export class ArgumentTranslator {
  readonly #targets: ArgumentTargets;
  readonly #final: Parameters;
  readonly #known: Parameters;

  /** `known` has the parameters as they were when the service was read, and `final` as they are in the end. */
  constructor(targets: ArgumentTargets, final: Parameters, known = final) {
    this.#targets = targets;
    this.#final = final;
    this.#known = known;
  }

  argument(value: unknown): unknown {
    return mapTexts(value, (text) => this.#reference(text) ?? this.#text(text));
  }

  /** The value of a parameter, in which `@` is only a character. */
  data(value: unknown): unknown {
    return mapTexts(value, (text) => this.#text(text));
  }

  #reference(text: string): unknown {
    const targets = this.#targets;
    if (text.startsWith('@@')) return this.#text(text.slice(1));
    if (text.startsWith('@=')) return this.#expression(text.slice(2).trim());
    if (text.startsWith('@?')) return `@optional(${targets.service(text.slice(2), true)})`;
    if (text.startsWith('@')) return `@${targets.service(text.slice(1), false)}`;
    const [, kind, name] = /^!(tagged|tagged_iterator|tagged_locator|service_closure) +@?(\S+)$/.exec(text) ?? [];
    if (kind === 'service_closure') return `@later(${targets.service(name!, false)})`;
    if (kind) return `@${kind === 'tagged_locator' ? 'lookup' : 'all'}(${targets.tag(name!)})`;
    return /^%[\w@][\w@/.:-]*$/.test(text) ? `@import(${text.slice(1)})` : undefined;
  }

  #expression(code: string): string {
    const [, id, members] = /^service\(['"]([^'"]+)['"]\)((?:\.\w+)*)$/.exec(code) ?? [];
    if (!id) throw new Untranslatable('One of its arguments is an expression. Write a factory that works that out.');
    return `@${this.#targets.service(id, false)}${members!.replace('.', '#')}`;
  }

  #text(text: string): unknown {
    const [, name] = new RegExp(`^${PLACEHOLDER.source}$`).exec(text) ?? [];
    if (name === undefined || name.startsWith('env(')) return this.#interpolate(text, []).replace(/^@/, '@@');
    const then = this.#known.get(name);
    if (then && then.value !== this.#final.get(name)!.value) return this.data(then.value);
    const whole = [...this.#final.keys()].find(
      (it) => name.startsWith(`${it}.`) && isYamlMap(this.#final.get(it)!.value),
    );
    if (!whole || this.#final.has(name)) return `@${this.#targets.parameter(name)}`;
    return `@${this.#targets.parameter(whole)}#${name.slice(whole.length + 1)}`;
  }

  /** Only variables can stand within text in a config, so a parameter there gives way to its value. */
  #interpolate(text: string, underWay: string[]): string {
    return escapeVariables(text).replace(PLACEHOLDER, (written, name: string) => {
      if (name.startsWith('env(')) return this.#variable(name.slice('env('.length, -1));
      const value = (this.#known.get(name) ?? this.#final.get(name))?.value;
      const isText = value !== undefined && typeof value !== 'object' && !underWay.includes(name);
      return isText ? this.#interpolate(String(value), [...underWay, name]) : written;
    });
  }

  #variable(body: string): string {
    const [, processor, name] = /^(?:(.+):)?([^:]*)$/.exec(body)!;
    const type = VARIABLE_TYPES.get(processor);
    if (type === undefined)
      throw new Untranslatable(`It reads ${name} through ${processor}. Write a factory that does so.`);
    // Symfony takes the parameter env(NAME) for the default of a variable.
    const fallback = this.#final.get(`env(${name})`)?.value;
    return `\${${type}${name}${fallback == null ? '' : `:-${fallback}`}}`;
  }
}

function mapTexts(value: unknown, change: (text: string) => unknown): unknown {
  if (typeof value === 'string') return change(value);
  if (Array.isArray(value)) return value.map((it) => mapTexts(it, change));
  return isYamlMap(value)
    ? Object.fromEntries(Object.entries(value).map(([key, it]) => [key, mapTexts(it, change)]))
    : value;
}
