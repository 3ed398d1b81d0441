import type { Plan } from '../../model/plan/plan.js';
import { GraphComparison } from '../comparison/graph-comparison.js';
import { PlanGraph } from '../comparison/plan-graph.js';
import type { Injected, ServiceNode } from '../comparison/service-graph.js';
import type { Difference } from '../migration.js';
import { asToken } from '../token-names.js';
import { LibraryGraph, LibraryUnavailable, requireLibrary } from './library-graph.js';
import type { YamlTokens } from './service-translator.js';
import type { YamlEnvironment } from './yaml-drafts.js';

/** The library reads a variable as it loads a file. While `work` runs, each has its own name for a value, as a config would write it. */
async function withMarkedVariables(texts: string[], work: () => Promise<void>): Promise<void> {
  const names = texts.flatMap((text) => [...text.matchAll(/%env\(([^%\s]+)\)%/g)].map(([, name]) => name!));
  const original = new Map(names.map((name) => [name, process.env[name]]));
  for (const name of names) process.env[name] = `\${${name}}`;
  try {
    await work();
  } finally {
    for (const [name, value] of original) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}

const classOf = (service: ServiceNode | undefined): unknown =>
  service?.source.kind === 'class' ? service.source.callable : undefined;

/** Compares the plan of a config with what node-dependency-injection would inject in one environment. */
export async function compareWithLibrary(
  { registry, left }: YamlEnvironment,
  plan: Plan,
  { tokens, classFolder }: { tokens: YamlTokens; classFolder: string | undefined },
): Promise<Difference[]> {
  if (registry.usesWhen) throw new LibraryUnavailable('it does not read when@');
  const old = new LibraryGraph(requireLibrary(registry.entries[0]!), classFolder);
  const texts = [...registry.files.values()].map(({ file }) => file.text);
  await withMarkedVariables(texts, () => old.load(registry.entries, plan)).catch((cause) => {
    throw new LibraryUnavailable('it cannot load the files', cause);
  });

  const now = new PlanGraph(plan);
  const comparison = new GraphComparison();
  const serviceAt = (token: string): ServiceNode | undefined =>
    (now.get(token) as Injected & { service?: ServiceNode }).service;
  for (const { id, service, isHidden } of old.services()) {
    const type = classOf(service);
    // The library gives an autowired class an id made from its path, so it is found by the class.
    const isAutowired = !registry.services.has(id) && !isHidden;
    const token = isAutowired
      ? [...plan.services.keys()].findLast((it) => classOf(serviceAt(it)) === type)
      : tokens.service(id);
    if (isAutowired) service.name = token ?? (type as { name: string }).name;
    if (isHidden && !plan.services.has(token!)) continue;
    if (left.some((it) => it.id === id) && serviceAt(token!)?.source.kind === 'input') {
      Object.assign(service, { source: { kind: 'unknown' }, lifetime: 'singleton' });
    }
    comparison.addRequest(token ?? service.name, { kind: 'service', service }, now.get(token ?? ''));
  }
  for (const { id, keys } of registry.services.values()) {
    if ('alias' in keys) comparison.addRequest(tokens.service(id), old.get(id), now.get(tokens.service(id)));
  }
  for (const [tag, members] of old.tags()) comparison.addRequest(asToken(tag), members, now.members(asToken(tag)));
  return comparison.differences();
}
