import { relative } from 'node:path';
import type { Method, Source, ModuleRef } from '../../model/definitions.js';
import type { Condition } from '../../model/merging/cases.js';
import type { Reason, Service, Step } from '../../model/plan/plan.js';
import { showText, withNested } from '../../model/values.js';
import type { Survey } from '../../planner/survey.js';
import { variableUses } from '../../planner/variables/uses.js';
import { slashes } from '../../project/paths.js';
import type { Lifetime } from '../../runtime/recipe.js';
import { printable, showCall, showValue, locationOf, type ConfigLocation } from '../show.js';

/** How one object is made: by a binding's source, a case or a wrapper. */
export interface SourceDescription extends ConfigLocation {
  kind: Source['kind'];
  /** The source as the config writes it. */
  source: string;
  /** The module that the name resolved to: a path from the working folder, or a package. Missing if it could not be loaded. */
  module?: string;
  export?: string;
  args: string[];
  /** Why each parameter has its argument, if they were filled by name or by type. One that is left out has no `arg`. */
  parameters?: { name: string; arg?: string; why: string }[];
  props: Record<string, string>;
  /** Each as `setLog(@log)`. */
  calls: string[];
  init: string[];
  stop?: string[] | undefined;
  dispose: string[];
}

export interface Case extends SourceDescription {
  /** For a case: the select that it belongs to, and any that contain that one, outermost first. */
  when: { select: string; case: string }[];
  scope: Lifetime;
}

/** A binding as plain data. Its position is that of the definition that gave it its source. */
export interface Description extends SourceDescription {
  token: string;
  scope: Lifetime;
  tags: string[];
  count: number;
  priority: number;
  autowire: boolean;
  /** Its class was found by `scan`. */
  scanned: boolean;
  lazy: boolean;
  /** Its key `when`, such as `${KEY}`. */
  when?: string;
  implements?: string;
  /** The rules that apply to it, each with the type that it is for. */
  rules?: ({ for: string } & ConfigLocation)[];
  cases: Case[];
  /** Innermost first. */
  wrappers: SourceDescription[];
  /** The names of the variables that it may read. */
  variables: string[];
}

/** A service's method is written under the key `factory`. */
export const kindOf = ({ kind }: Source): Source['kind'] => (kind === 'method' ? 'factory' : kind);

export function showSource(source: Source): string {
  if ('name' in source) return source.name.text;
  if ('value' in source) return showValue(source.value);
  if (source.kind === 'method') return `${showValue(source.service)}#${source.method}`;
  return source.kind === 'select' && source.on ? showText(source.on) : '';
}

export const showModule = ({ specifier, file = '' }: ModuleRef): string =>
  specifier ?? slashes(relative(process.cwd(), file));

export const methodNames = (methods: readonly Method[]): string[] => methods.map(({ name }) => String(name));

export const caseName = (when: readonly Pick<Condition, 'case'>[]): string => when.map((it) => it.case).join('/');

/** The scope to show for a binding. An alias has none of its own, so a case that is no alias goes first. */
export function scopeOf({ variants, binding }: Service): Lifetime {
  const sources = variants.map(({ steps }) => steps[0]!);
  const step = sources.find(({ source }) => source.kind !== 'alias') ?? sources[0];
  return step?.scope ?? (binding.traits.scope ?? binding.defaults.scope)?.value ?? 'transient';
}

/** An object of dependencies is listed as its members, each after the object's name if that has one. */
function parametersOf(reasons: readonly Reason[], prefix = ''): NonNullable<SourceDescription['parameters']> {
  return reasons.flatMap(({ parameter, why, values, members }) => {
    if (members) return parametersOf(members, /^\d/.test(parameter) ? prefix : `${prefix}${parameter}.`);
    const arg = values && printable(values.map(showValue).join(', '));
    return { name: printable(prefix + parameter), arg, why: printable(why) };
  });
}

function describeSource(source: Source, step: Partial<Step> = {}): SourceDescription {
  const { loaded, args = [], reasons, props = [], unset = [], calls = [], init = [], dispose = [] } = step;
  return {
    kind: kindOf(source),
    source: printable(showSource(source)),
    module: loaded?.module && showModule(loaded.module),
    export: loaded?.module && loaded.members.join('.'),
    args: args.map((it) => printable(showValue(it))),
    parameters: reasons && parametersOf(reasons),
    props: Object.fromEntries(
      [...props, ...unset].map(({ key, value }) => [printable(key), printable(showValue(value))]),
    ),
    calls: calls.map((it) => printable(showCall(it))),
    init: methodNames(init),
    stop: step.stop && methodNames([step.stop]),
    dispose: methodNames(dispose),
    ...locationOf(source.at),
  };
}

function describe(service: Service, variables: string[]): Description {
  const { token, binding, variants, tags, count, priority, autowire, lazy } = service;
  const [first, ...wrappers] = variants[0]?.steps ?? [];
  const selects = binding.source.kind === 'select';
  const cases = (selects ? variants : []).map(({ when, steps: [step] }) => ({
    when: when.map((it) => ({ select: printable(showText(it.select.on)), case: printable(it.case) })),
    scope: step!.scope,
    ...describeSource(step!.source, step),
  }));
  return {
    token,
    scope: scopeOf(service),
    ...describeSource(binding.source, selects ? undefined : first),
    ...locationOf(binding.at),
    tags,
    count,
    priority,
    autowire,
    scanned: !!service.scanned,
    lazy,
    when: service.when?.text,
    implements: service.implements?.text,
    rules: binding.rules?.map(({ type }) => ({ for: printable(type.text), ...locationOf(type.at) })),
    cases,
    wrappers: wrappers.map((step) => describeSource(step.source, step)),
    variables,
  };
}

/** Every binding of an environment, in the order declared. */
export function describeAll({ plan }: Survey): Description[] {
  const names = new Map<string, Set<string>>();
  for (const { token, variable } of variableUses(plan)) {
    for (const { name } of withNested(variable)) names.set(token, (names.get(token) ?? new Set<string>()).add(name));
  }
  return [...plan.services.values()].map((it) => describe(it, [...(names.get(it.token) ?? [])]));
}
