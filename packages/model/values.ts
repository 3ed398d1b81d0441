import type { Import, Reference, Supplied, Value, Variable, Source } from './definitions.js';

type Leaf = Variable | Reference | Import | Supplied;

function collect(values: Iterable<Value>, found: Leaf[] = []): Leaf[] {
  for (const value of values) {
    if (value.kind === 'list') collect(value.items, found);
    else if (value.kind === 'map') for (const entry of value.entries) collect([entry.value], found);
    else if (value.kind === 'text')
      for (const part of value.parts) collect(typeof part === 'string' ? [] : [part], found);
    else if (value.kind !== 'literal') found.push(value);
    if (value.kind === 'supplied' && value.otherwise) collect([value.otherwise], found);
  }
  return found;
}

/** Whether evaluating the values asks for any service, or for an argument of a `@make`. */
export const needsServices = (values: Iterable<Value>): boolean =>
  collect(values).some((it) => it.kind === 'supplied' || (it.kind === 'reference' && !it.absent));

export const importsIn = (values: Iterable<Value>): Import[] => collect(values).filter((it) => it.kind === 'import');

/** In order. A variable within a default is not among them. */
export const variablesIn = (values: Iterable<Value>): Variable[] =>
  collect(values).filter((it) => it.kind === 'variable');

export const referencesIn = (values: Iterable<Value>): Reference[] =>
  collect(values).filter((it) => it.kind === 'reference');

/** A variable, and all that stand in its default. */
export const withNested = (variable: Variable): Variable[] => [
  variable,
  ...(variable.nested ?? []).flatMap((part) => (typeof part === 'string' ? [] : withNested(part))),
];

/** Whether a value is all data. */
export const isConstant = (value: Value): boolean => !collect([value]).length;

/** `value` with each reference and import replaced. Parts that hold none are shared. */
export function mapLinks(value: Value, replace: (link: Reference | Import) => Value): Value {
  if (value.kind === 'reference' || value.kind === 'import') return replace(value);
  if (value.kind === 'supplied') return { ...value, otherwise: value.otherwise && mapLinks(value.otherwise, replace) };
  if (value.kind !== 'list' && value.kind !== 'map') return value;
  const before = value.kind === 'list' ? value.items : value.entries.map((it) => it.value);
  const after = before.map((it) => mapLinks(it, replace));
  if (after.every((it, index) => it === before[index])) return value;
  if (value.kind === 'list') return { ...value, items: after };
  return { ...value, entries: value.entries.map((it, index) => ({ ...it, value: after[index]! })) };
}

/** A text as the file would have it, with its variables by name. */
export function showText(value: Value): string {
  if (value.kind === 'variable') {
    const type = value.type === 'text' ? '' : `${value.type}:`;
    const fallback = value.fallback === undefined ? '' : `:-${value.fallback}`;
    const why = value.why === undefined ? '' : `:?${value.why}`;
    return `\${${type}${value.name}${fallback}${why}}`;
  }
  if (value.kind === 'text') return value.parts.map((it) => (typeof it === 'string' ? it : showText(it))).join('');
  return value.kind === 'literal' ? String(value.value) : '';
}

/** A reference as the file would have it. */
export function showReference({ mode, name, members, parameters = [] }: Reference): string {
  if (mode !== 'get') return `@${mode}(${[name, ...parameters].join(', ')})`;
  return members ? `@${name}#${members.join('.')}` : `@${name}`;
}

/** What sort of thing a value from code is, for a message. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** What a source itself holds: the service whose method it calls, or its value. */
export function valuesOfSource(source: Source): Value[] {
  if (source.kind === 'method') return [source.service];
  return 'value' in source ? [source.value] : [];
}
