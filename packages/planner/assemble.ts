import type { AutowiringInput } from '../autowiring/autowiring-input.js';
import type { Autowiring } from '../autowiring/autowiring.js';
import type { Loading } from '../loader/load-all.js';
import { isAutowired, type Binding, type Definition, type Made } from '../model/definitions.js';
import { valuesIn } from '../model/merging/cases.js';
import { merge } from '../model/merging/merge.js';
import type { Report } from '../model/report.js';
import { referencesIn } from '../model/values.js';
import { inheritedRoots } from '../providers/layers/roots.js';
import type { Choices } from './requests.js';

export interface Assembled extends Loading {
  bindings: Map<string, Binding>;
  choices: Choices;
  autowiring?: Autowiring;
}

/** Whether a source, or one of its cases, names parameters: in a map of `args`, or in a `@make`. */
function namesParameters(made: Made): boolean {
  const { source, args } = made;
  if (args?.named || referencesIn(valuesIn(made)).some(({ mode }) => mode === 'make')) return true;
  return source.kind === 'select' && !!source.cases?.some(({ value }) => namesParameters(value));
}

function needsDeclarations(definition: Definition): boolean {
  const { at, source = { kind: 'broken', at }, parts, traits } = definition;
  return isAutowired(definition) || [{ source, ...parts }, ...(traits.wrap ?? [])].some(namesParameters);
}

/** Merges the layers and loads what they name. Autowiring is imported only for a config that needs declared types. */
export async function assemble(assembly: Omit<AutowiringInput, 'inheritedRoots'>, report: Report): Promise<Assembled> {
  const { layers, overrides, choose, requests, load } = assembly;
  if (
    layers.some(({ scan, rules, definitions }) => scan.length || rules?.length || definitions.some(needsDeclarations))
  ) {
    const { autowire } = await import('../autowiring/autowire.js');
    const autowiring = await autowire({ ...assembly, inheritedRoots }, report);
    const { bindings, choices } = autowiring.bound;
    const { loaded, lazy } = autowiring.imported;
    return { bindings, choices, loaded, lazy, autowiring };
  }
  const bindings = merge(layers, overrides, report);
  const choices = choose(bindings, report);
  return { bindings, choices, ...(await load(requests(bindings, choices))) };
}
