import type { Parameter } from '../../model/declared.js';
import { placeOfSource, type Binding } from '../../model/definitions.js';
import type { Position } from '../../model/position.js';
import type { ConfigFix } from '../../model/report.js';
import type { Consumer, InjectionPoint } from '../consumer.js';
import type { ScannedClass } from '../scan/scan-classes.js';

// Writes the lines of config that hints offer, in the format of the file where they are to stand.

const VARIABLE_TYPES: Record<string, string> = { string: '', number: 'number:', boolean: 'bool:' };

const isProperties = ({ file = '' }: Position): boolean => /\.properties$/i.test(file);

const isJson = ({ file = '' }: Position): boolean => /\.jsonc?$/i.test(file);

/**
 * Where a consumer's `args` belong: at its source or, for a scanned class that the config amends, at the amendment. If
 * another file gives it `args` already, they belong there.
 */
export function placeOf({ binding, piece }: Consumer): Position {
  const place = placeOfSource(binding, piece.source);
  return piece.args && piece.args.at.file !== place.file ? piece.args.at : place;
}

/** A value that might suit a parameter that no type can fill, such as `${SMTP_URL}` for `smtpUrl: string`. */
export function sampleFor({ name = 'value', type }: Parameter): string {
  if (!Object.hasOwn(VARIABLE_TYPES, type.text)) return '@token';
  const words = name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').replace(/\W/g, '_');
  return `\${${VARIABLE_TYPES[type.text]}${words.toUpperCase()}}`;
}

function inWords({ binding: { token }, piece, wrapper }: Consumer): string {
  if (piece.isFromRule) return 'that wrapper of the rule';
  if (wrapper !== undefined) return `that wrapper of "${token}"`;
  return piece.when?.length ? `the case ${piece.when.at(-1)!.case} of "${token}"` : `"${token}"`;
}

/** The keys that lead from `bindings` to a consumer's `args`. */
function pathToArgs({ binding, piece, wrapper }: Consumer): ConfigFix['path'] {
  const within = wrapper === undefined ? (piece.when ?? []).flatMap((it) => ['cases', it.case]) : ['wrap', wrapper];
  return [binding.token, ...within, 'args'];
}

/** The edit that gives a parameter `value`. One with no name takes a whole list, which is possible only if there are no `args` yet. */
export function argumentFix(point: InjectionPoint, value: ConfigFix['value']): ConfigFix | undefined {
  const { consumer, parameter, index, arity } = point;
  const path = ['bindings', ...pathToArgs(consumer)];
  const { args } = consumer.piece;
  const isTuple = parameter.rest && parameter.type.kind !== 'array';
  if (args?.items.length || isTuple || consumer.piece.isFromRule) return undefined;
  if (point.key !== undefined) return { path: [...path, point.key], value };
  if (point.parent || args?.named?.length || typeof value !== 'string' || !/^@(auto|default)\(/.test(value))
    return undefined;
  return { path, value: Array.from({ length: arity }, (_, at) => (at === index ? value : '@auto()')) };
}

/** Says how to give a parameter `value`, as a clause that begins with a verb. */
export function argumentLine(point: InjectionPoint, value: string): string {
  const { consumer, parameter } = point;
  const { token, history } = consumer.binding;
  const fix = argumentFix(point, value);
  if (consumer.piece.isFromRule && parameter.name)
    return `give ${inWords(consumer)} args: { ${parameter.name}: '${value}' }`;
  if (!fix) return `give ${inWords(consumer)} its args as a list, with ${value} in that place`;
  const at = placeOf(consumer);
  if (isProperties(at)) return `write ${propertyLines({ ...fix, path: fix.path.slice(1) }).join(' and ')}`;
  const quote = (text: string): string => (isJson(at) ? `"${text}"` : `'${text}'`);
  const key = (text: string): string => (isJson(at) ? `"${text}"` : text);
  const written = Array.isArray(fix.value)
    ? `[${fix.value.map(quote).join(', ')}]`
    : `{ ${key(parameter.name!)}: ${quote(value)} }`;
  const args = `${key('args')}: ${written}`;
  return history.some(({ tree }) => tree)
    ? `give ${inWords(consumer)} ${args}`
    : `add the binding ${key(token)}: { ${args} }`;
}

/** An edit as the lines of a properties file. Its path begins with the token. */
export function propertyLines({ path: [token, ...steps], value }: ConfigFix): string[] {
  const step = (it: string | number): string => {
    if (typeof it === 'number') return `[${it}]`;
    return /^[\p{L}\p{N}_$-]+$/u.test(it) ? `.${it}` : `["${it}"]`;
  };
  const key = String(token).replaceAll(':', '\\:') + steps.map(step).join('');
  return Array.isArray(value) ? value.map((it, index) => `${key}[${index}] = ${it}`) : [`${key} = ${value}`];
}

/** The line that binds a scanned class. A bound class is autowired only if its line or the file's defaults say so. */
export function bindingLine(token: string, { source, items }: ScannedClass): string {
  const { text, at } = source.name;
  const isBare = items.every(({ defaults }) => defaults.autowire);
  if (isProperties(at)) return `${token} = ${text}${isBare ? '' : ` and ${token}.autowire = true`}`;
  if (isJson(at)) return isBare ? `"${token}": "${text}"` : `"${token}": { "class": "${text}", "autowire": true }`;
  return isBare ? `${token}: ${text}` : `${token}: { class: ${text}, autowire: true }`;
}

/** The line that says which type a binding has. */
export function implementsLine({ token, at }: Binding, type: string): string {
  if (isProperties(at)) return propertyLines({ path: [token, 'implements'], value: type })[0]!;
  if (isJson(at)) return `"${token}": { "implements": "${type}" }`;
  return `${token}: { implements: ${/^[@#]/.test(type) ? `'${type}'` : type} }`;
}
