import type { Value } from '../../model/definitions.js';
import { foldCase } from '../../model/keys.js';
import type { Condition } from '../../model/merging/cases.js';
import type { Service, Step } from '../../model/plan/plan.js';
import { importsIn, showText } from '../../model/values.js';
import { showCall, showKey, showValue } from '../show.js';
import { kindOf, methodNames, scopeOf, showModule, showSource } from './describe.js';

/** One thing that can differ between two bindings of a token. */
export interface Facet {
  /** Such as `scope`, `args[0].max` or `cases.offline.source`. */
  key: string;
  text: string;
  /** The values to compare. The text will not do: two names can mean one class, and one name two classes. */
  identity: readonly unknown[];
  /** Shown when two facets differ but have the same text. */
  module?: string;
}

const facet = (key: string, text: string | undefined, identity: unknown[] = [text]): Facet[] =>
  text ? [{ key, text, identity }] : [];

function valueFacets(key: string, value: Value): Facet[] {
  if (value.kind === 'list' && value.items.length) return itemFacets(key, value.items);
  if (value.kind === 'map' && value.entries.length) return entryFacets(key, value.entries);
  return [textFacet(key, showValue(value), [value])];
}

/** A facet that is compared by its text and by what it imports, since one name can mean another export in each environment. */
function textFacet(key: string, text: string, values: Value[]): Facet {
  const imports = importsIn(values).flatMap(({ loaded }) => loaded ?? []);
  const module = imports.flatMap((it) => (it.module ? showModule(it.module) : [])).join(', ') || undefined;
  return { key, text, identity: [text, ...imports.map(({ value }) => value)], module };
}

const itemFacets = (key: string, items: Value[]): Facet[] => items.flatMap((it, i) => valueFacets(`${key}[${i}]`, it));

const entryFacets = (key: string, entries: Step['props']): Facet[] =>
  entries.flatMap((it) => valueFacets(`${key}.${showKey(it.key)}`, it.value));

function sourceFacets(prefix: string, { source, loaded }: Step): Facet[] {
  if (source.kind === 'value') return valueFacets(`${prefix}value`, source.value);
  const text = `${kindOf(source)} ${showSource(source)}`.trim();
  // Two classes may inherit the same static method, so the class is compared too.
  const identity = loaded
    ? [source.kind, loaded.value, loaded.members.length > 1 && source.kind === 'factory' && loaded.owner]
    : [text];
  return [{ key: `${prefix}source`, text, identity, module: loaded?.module && showModule(loaded.module) }];
}

const stepFacets = (prefix: string, step: Step): Facet[] => [
  ...sourceFacets(prefix, step),
  ...itemFacets(`${prefix}args`, step.args),
  ...entryFacets(`${prefix}props`, [...step.props, ...(step.unset ?? [])]),
  ...step.calls.map((it, index) => textFacet(`${prefix}calls[${index}]`, showCall(it), it.args)),
  ...facet(`${prefix}init`, methodNames(step.init).join(', ')),
  ...facet(`${prefix}stop`, methodNames(step.stop ? [step.stop] : []).join(', ')),
  ...facet(`${prefix}dispose`, methodNames(step.dispose).join(', ')),
];

/** Everything about a binding that `diff` compares, by key. Positions and the order of keys are left out. */
export function facetsOf(service: Service): Map<string, Facet> {
  const { variants, tags, count, priority, autowire, lazy } = service;
  const scope = scopeOf(service);
  const prefixOf = (when: Condition[]): string => when.map((it) => `cases.${showKey(foldCase(it.case))}.`).join('');
  const facets = [
    ...variants.flatMap(({ when, steps: [step] }) => [
      ...when.flatMap(({ select }, depth) =>
        facet(`${prefixOf(when.slice(0, depth))}source`, `select ${showText(select.on)}`),
      ),
      ...stepFacets(prefixOf(when), step!),
      ...facet(`${prefixOf(when)}scope`, step!.scope === scope ? undefined : step!.scope),
    ]),
    ...(variants[0]?.steps.slice(1) ?? []).flatMap((step, index) => stepFacets(`wrap[${index}].`, step)),
    ...facet('scope', scope),
    ...facet('implements', service.implements?.text),
    ...facet('tags', tags.join(', '), tags.toSorted()),
    ...facet('count', `${count}`),
    ...facet('priority', `${priority}`),
    ...facet('autowire', `${autowire}`),
    ...facet('lazy', `${lazy}`),
    ...facet('when', service.when?.text),
  ];
  return new Map(facets.map((it) => [it.key, it]));
}
