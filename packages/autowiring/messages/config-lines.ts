import type { Parameter } from '../../model/declared.js';
import type { Position } from '../../model/position.js';
import type { Consumer } from '../consumer.js';
import type { Scanned } from '../scan/scanned-class.js';

// The lines that a hint offers, in the format of the file where they are to stand.

const VARIABLE_TYPES: Record<string, string> = { string: '', number: 'number:', boolean: 'bool:' };

const isProperties = ({ file = '' }: Position): boolean => /\.properties$/i.test(file);

const isJson = ({ file = '' }: Position): boolean => /\.jsonc?$/i.test(file);

/** Where a consumer is given its args. For a scanned class that the config amends, that is the amendment. */
export function placeOf({ binding, piece }: Consumer): Position {
  const { source, history } = binding;
  const isScanned = piece.source === source && !history[0]!.tree && history[0]!.source === source;
  return isScanned ? history.at(-1)!.at : piece.source.at;
}

/** A value that might suit a parameter that no type can fill. */
export function sampleFor({ name = 'value', type }: Parameter): string {
  if (!Object.hasOwn(VARIABLE_TYPES, type.text)) return '@token';
  const words = name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').replace(/\W/g, '_');
  return `\${${VARIABLE_TYPES[type.text]}${words.toUpperCase()}}`;
}

function inWords({ binding: { token }, piece, wrapper }: Consumer): string {
  if (wrapper !== undefined) return `that wrapper of "${token}"`;
  return piece.when?.length ? `the case ${piece.when.at(-1)!.case} of "${token}"` : `"${token}"`;
}

function asKey({ binding, piece, wrapper }: Consumer): string {
  const token = binding.token.replaceAll(':', '\\:');
  if (wrapper !== undefined) return `${token}.wrap[${wrapper}]`;
  const names = (piece.when ?? []).map((it) => (/^[\w$-]+$/.test(it.case) ? `.${it.case}` : `["${it.case}"]`));
  return token + names.map((name) => `.cases${name}`).join('');
}

/** Says how to give a parameter `value`. */
export function argumentLine(consumer: Consumer, { name, rest, type }: Parameter, value: string): string {
  const { token, history } = consumer.binding;
  const at = placeOf(consumer);
  if (name === undefined || (rest && type.kind !== 'array'))
    return `give ${inWords(consumer)} its args as a list, with ${value} in that place`;
  if (isProperties(at)) return `write ${asKey(consumer)}.args.${name} = ${value}`;
  const args = isJson(at) ? `"args": { "${name}": "${value}" }` : `args: { ${name}: '${value}' }`;
  if (history.some(({ tree }) => tree)) return `give ${inWords(consumer)} ${args}`;
  return `add the binding ${isJson(at) ? `"${token}"` : token}: { ${args} }`;
}

/** The line that binds a scanned class. It is then autowired only if the line or the file's defaults say so. */
export function bindingLine(token: string, { source, items }: Scanned): string {
  const { text, at } = source.name;
  const isBare = items.every(({ defaults }) => defaults.autowire);
  if (isProperties(at)) return `${token} = ${text}${isBare ? '' : ` and ${token}.autowire = true`}`;
  if (isJson(at)) return isBare ? `"${token}": "${text}"` : `"${token}": { "class": "${text}", "autowire": true }`;
  return isBare ? `${token}: ${text}` : `${token}: { class: ${text}, autowire: true }`;
}
