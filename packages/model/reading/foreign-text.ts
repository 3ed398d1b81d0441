import type { Value } from '../definitions.js';
import { MIGRATING } from './foreign-keys.js';

// Symfony and node-dependency-injection give a meaning to some texts that are plain data here.

const ENV = /%env\(((?:[\w.]{0,64}:){0,8})(\w{1,256})\)%/;
/** A Symfony parameter such as `%host%`. It does not match `%d%s` in a format, `%DATE%` in a file name, or `%c3abc%20` in a URL. */
const PARAMETER = /%(?![\da-f]{2}[\w.-]{0,256}%[\da-fA-F]{2})([a-z_][\w.-]{2,256})%/;
const TAGGED = /^!(tagged|tagged_iterator|tagged_locator) +([\w.:$-]{1,256})$/;
const ENV_TYPES: Record<string, string> = {
  int: 'int:',
  float: 'number:',
  bool: 'bool:',
  json: 'json:',
  file: 'file:',
};

function spellingOf(text: string): [theirs: string, ours: string] | undefined {
  const tagged = TAGGED.exec(text);
  if (tagged) return [text, `@${tagged[1] === 'tagged_locator' ? 'lookup' : 'all'}(${tagged[2]})`];
  if (!text.includes('%')) return undefined;
  const env = ENV.exec(text);
  if (env) {
    const type = Object.keys(ENV_TYPES).find((it) => env[1]!.startsWith(`${it}:`));
    return [env[0], `\${${type ? ENV_TYPES[type] : ''}${env[2]}}`];
  }
  const [whole, name] = /^%([a-z_][\w.-]{1,256})%$/.exec(text) ?? PARAMETER.exec(text) ?? [];
  if (!whole || !name) return undefined;
  const variable = `\${${name.toUpperCase().replace(/[.-]/g, '_')}} for a variable`;
  return [whole, whole === text ? `@${name} for a value that is bound, or ${variable}` : variable];
}

/** A note, if a value has text in another container's spelling. */
export function foreignText(value: Value): string | undefined {
  if (value.kind !== 'text' && value.kind !== 'literal') return undefined;
  const parts = value.kind === 'text' ? value.parts : [value.value];
  for (const part of parts) {
    const found = typeof part === 'string' && spellingOf(part);
    if (found) return `${found[0]} is plain text here. Write ${found[1]}. ${MIGRATING}`;
  }
  return undefined;
}

/** The hint for a text that begins with `@` and is a reference only in another container. */
export function foreignReference(text: string): string | undefined {
  const optional = /^@\?([\w.:$-]{1,256})$/.exec(text);
  if (optional) return `Write @optional(${optional[1]}). ${MIGRATING}`;
  const tagged = /^@tagged\(([\w.:$-]{1,256})\)$/.exec(text);
  if (tagged) return `Write @all(${tagged[1]}). ${MIGRATING}`;
  return text.startsWith('@=') ? `There are no expressions. Use @token#member, or a factory. ${MIGRATING}` : undefined;
}

const TAG_CURES: Record<string, string> = {
  tagged: "'@all(NAME)'",
  tagged_iterator: "'@all(NAME)'",
  tagged_locator: "'@lookup(NAME)'",
  service_closure: "'@later(NAME)'",
  service: "a binding of its own, and '@token' here",
  iterator: 'a plain list',
  'php/const': "'@import(./module#NAME)'",
};

/** The hint for a YAML tag, given the text from its `!` on. */
export function foreignTag(text: string): string | undefined {
  const [, tag = '', name = 'name'] = /^!([\w/]+)(?: +['"]?@?([\w.$-]+))?/.exec(text) ?? [];
  if (!Object.hasOwn(TAG_CURES, tag)) return undefined;
  return `Write ${TAG_CURES[tag]!.replace('NAME', () => name)}. ${MIGRATING}`;
}
