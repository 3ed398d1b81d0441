import type { Assembly, Assembled } from '../autowiring/stages.js';
import { isAutowired, type Definition, type Made } from '../model/definitions.js';
import { merge } from '../model/merging/merge.js';
import type { Report } from '../model/report.js';
import { inheritedRoots } from '../providers/layers/roots.js';

function hasNamedArgs({ source, args }: Partial<Made>): boolean {
  return !!args?.named || (source?.kind === 'select' && !!source.cases?.some(({ value }) => hasNamedArgs(value)));
}

const needsDeclarations = (it: Definition): boolean =>
  isAutowired(it) || [{ source: it.source, ...it.parts }, ...(it.traits.wrap ?? [])].some(hasNamedArgs);

/** Merges the layers and loads what they name. Only a config that autowires, scans or names parameters pays for that. */
export async function assemble(assembly: Omit<Assembly, 'inheritedRoots'>, report: Report): Promise<Assembled> {
  const { layers, overrides, choose, requests, load } = assembly;
  if (layers.some(({ scan, definitions }) => scan.length || definitions.some(needsDeclarations))) {
    const { autowire } = await import('../autowiring/autowire.js');
    return autowire({ ...assembly, inheritedRoots }, report);
  }
  const bindings = merge(layers, overrides, report);
  const choices = choose(bindings, report);
  return { bindings, choices, ...(await load(requests(bindings, choices))) };
}
