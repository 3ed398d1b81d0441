// Checks each `@make` of a linked plan against its target, and collects what generated code needs to type its function.
import type { MadeSignature, Reference, Supplied, Value } from '../../model/definitions.js';
import { reach } from '../../model/plan/components.js';
import { Dependencies } from '../../model/plan/dependencies.js';
import {
  namesTag,
  referencesOf,
  stepsOf,
  type Plan,
  type Reason,
  type Service,
  type Step,
} from '../../model/plan/plan.js';
import { isKnownAsync } from '../../model/plan/step-recipe.js';
import type { Report } from '../../model/report.js';
import { likeliest } from '../../model/suggest.js';
import { showReference } from '../../model/values.js';
import { didYouMean, some } from '../../runtime/nearest.js';

type Path = (string | number)[];

/** The step of a service's source, for each of its cases. */
const sourceSteps = ({ variants }: Service): Step[] => variants.map(({ steps }) => steps[0]!);

/** The arguments of a step that a `@make` supplies, each with its index and any members that lead to it. */
function suppliedTo({ args }: Step): { value: Supplied; path: Path }[] {
  const within = (value: Value, path: Path): { value: Supplied; path: Path }[] => {
    if (value.kind === 'map') return value.entries.flatMap((entry) => within(entry.value, [...path, entry.key]));
    return value.kind === 'supplied' ? [{ value, path }] : [];
  };
  return args.flatMap((value, index) => within(value, [index]));
}

const parameterNames = (reasons: readonly Reason[]): string[] =>
  reasons.flatMap(({ parameter, members = [] }) => [parameter, ...parameterNames(members)]);

/** Why a step cannot be the target of a `@make`, and the cure. */
function unfitness({ token, source, scope }: Step): [fault: string, hint: string] | undefined {
  if (source.kind === 'alias') return ['is an alias', 'Name the token that the alias stands for.'];
  if (source.kind === 'value' || source.kind === 'input') {
    return ['has no class or factory', `For a function that gives it, write @later(${token}).`];
  }
  if (scope === 'transient') return undefined;
  return [
    `is ${scope === 'scoped' ? scope : 'a singleton'}`,
    `Each call builds a new one, so give ${token} scope: transient.`,
  ];
}

function checkTarget(reference: Reference, token: string, step: Step, report: Report): void {
  const { name, parameters = [], at } = reference;
  const subject = `"${token}" has ${showReference(reference)}, but "${name}"`;
  const [fault, cure] = unfitness(step) ?? [];
  if (fault) report.add('invalid-value', `${subject} ${fault}`, at, { token, hint: cure });
  // Without reasons, it is an override, or its parameters could not be read, which has been reported.
  if (!step.reasons) return;
  const taken = suppliedTo(step).map(({ value }) => value.name);
  const known = parameterNames(step.reasons).filter((it) => !/^\d/.test(it));
  for (const stray of parameters.filter((it) => !taken.includes(it))) {
    const list = known.length ? `Its parameters are ${some(known)}.` : 'It has no named parameters.';
    const hint = known.includes(stray)
      ? 'A rest parameter cannot be supplied. Take an array instead.'
      : `${didYouMean(likeliest(stray, known))}Arguments are matched by name. ${list}`;
    report.add('unwired', `${subject} has no parameter ${stray} to take that argument`, at, { token, hint });
  }
}

/** Reports a reference other than `@make` that would build a service whose arguments only `@make` supplies. */
function checkOtherUse({ at }: Reference, token: string, target: Service, report: Report): void {
  const required = sourceSteps(target)
    .flatMap(suppliedTo)
    .filter(({ value }) => !value.otherwise);
  const names = [...new Set(required.map(({ value }) => value.name))];
  if (!names.length) return;
  const message = `"${token}" needs "${target.token}", but only @make supplies its ${some(names)}`;
  const hint = `Use @make(${[target.token, ...names].join(', ')}) here too, or give ${some(names)} in the args of ${target.token}.`;
  report.add('unwired', message, at, { token, path: [token, target.token], hint });
}

/** Whether a token, or a transient that is built with it, is lazy or known to be async. */
function takesWaiting(token: string, graph: Dependencies): boolean {
  const others = new Set(graph.steps.filter(({ scope }) => scope !== 'transient').map(({ id }) => id));
  const built = reach([token], (id) => graph.needs(id).filter((it) => !others.has(it)));
  return graph.steps.some((step) => built.has(step.id) && (isKnownAsync(step) || (step.lazy && step.token === token)));
}

function signatureOf({ parameters = [] }: Reference, target: Service, graph: Dependencies): MadeSignature {
  const placesOf = (name: string): MadeSignature['parameters'][0] =>
    sourceSteps(target).flatMap((step) => {
      const place = suppliedTo(step).find(({ value }) => value.name === name && !value.isOverloaded);
      return place && step.loaded?.module ? { callee: step.loaded, path: place.path } : [];
    });
  return { parameters: parameters.map(placesOf), waits: takesWaiting(target.token, graph) };
}

/** Checks each use of a token that is the target of a `@make`, and gives each `@make` its signature. */
export function linkMakes(plan: Plan, report: Report): void {
  const { services, tags, externals } = plan;
  let graph: Dependencies | undefined;
  for (const step of stepsOf(plan)) {
    const { token } = step;
    for (const reference of referencesOf(step)) {
      const { name, mode, at } = reference;
      const targets = namesTag(reference) ? (tags.get(name) ?? []) : [services.get(name) ?? []].flat();
      if (mode === 'make' && externals.has(name)) {
        const message = `"${token}" has ${showReference(reference)}, but "${name}" is the parent container's`;
        report.add('invalid-value', message, at, { token, hint: `Bind ${name} in the config.` });
      }
      for (const target of targets.filter(({ binding }) => binding.supplied)) {
        if (mode === 'make') {
          for (const source of sourceSteps(target)) checkTarget(reference, token, source, report);
          reference.made = signatureOf(reference, target, (graph ??= new Dependencies(plan)));
        } else if (mode !== 'all' || target.count > 0) checkOtherUse(reference, token, target, report);
      }
    }
  }
}
