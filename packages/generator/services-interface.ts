import { append } from '../model/groups.js';
import { namesTag, type Plan, type Service } from '../model/plan/plan.js';
import { block, quote, typeKey } from '../emit/code.js';
import { union, type TypeOfName, type StepTypeWriter } from '../emit/step-type-writer.js';

const named: TypeOfName = (reference) => {
  const { name } = reference;
  if (namesTag(reference)) return `Services['@tags'][${quote(name)}]`;
  // An id with # is a step inside a wrapper, which `Services` does not list.
  return name.includes('#') ? 'any' : `Services[${quote(name)}]`;
};

const isInput = ({ variants }: Service): boolean =>
  variants.some(({ steps }) => steps[0]!.input && steps[0]!.scope !== 'singleton');

/** The `Services` interface. A token that differs between the plans, and has no `implements`, is any of its types. */
export function servicesInterface(plans: readonly Plan[], types: StepTypeWriter): string {
  const tokens = new Map<string, string[]>();
  const tags = new Map<string, string[]>();
  const inputs = new Map<string, string[]>();
  // The inputs outside a part, which `createScope` takes and does not use.
  const ignored = new Set<string>();

  for (const plan of plans) {
    for (const service of plan.services.values()) {
      const declared = types.declared(service);
      for (const step of service.variants.map(({ steps }) => steps.at(-1)!))
        append(
          tokens,
          service.token,
          declared ?? (step.source.kind === 'input' ? 'unknown' : types.step(step, named, true)),
        );
      if (isInput(service)) append(inputs, service.token, declared ?? 'unknown');
    }
    for (const [token, scope] of plan.part?.inputs ?? []) {
      if (scope !== 'singleton' && !plan.services.has(token)) ignored.add(token);
    }
    for (const [tag, members] of plan.tags)
      tags.set(tag, [...(tags.get(tag) ?? []), ...members.map(({ token }) => `Services[${quote(token)}]`)]);
  }

  const fields = (from: Map<string, string[]>): string[] =>
    [...from].map(([key, all]) => `${typeKey(key)}: ${union(all, 'unknown')};`);
  const group = (key: string, about: string, lines: string[]): string[] => [
    `/** ${about} */`,
    lines.length ? `${block(`'${key}':`, lines)};` : `'${key}': {};`,
  ];
  return block('export interface Services', [
    ...fields(tokens),
    ...group('@tags', 'The members of each tag, for getAll.', fields(tags)),
    ...group('@inputs', 'What createScope takes.', [
      ...fields(inputs),
      ...[...ignored].map((it) => `${typeKey(it)}?: unknown;`),
    ]),
  ]);
}
