import { namesTag, type Plan, type Service } from '../model/plan/plan.js';
import { block, quote, typeKey } from '../emit/code.js';
import { union, type TypeOfName, type Types } from '../emit/types.js';

const named: TypeOfName = (reference) => {
  const { name } = reference;
  if (namesTag(reference)) return `Services['@tags'][${quote(name)}]`;
  // What a wrapper wraps is no token.
  return name.includes('#') ? 'any' : `Services[${quote(name)}]`;
};

const isInput = ({ variants }: Service): boolean =>
  variants.some(({ steps }) => steps[0]!.input && steps[0]!.scope !== 'singleton');

/** The `Services` interface. A token that differs between the plans, and has no `implements`, is any of its types. */
export function servicesInterface(plans: readonly Plan[], types: Types): string {
  const tokens = new Map<string, string[]>();
  const tags = new Map<string, string[]>();
  const inputs = new Map<string, string[]>();
  const add = (to: Map<string, string[]>, key: string, more: string[]): unknown =>
    to.set(key, [...(to.get(key) ?? []), ...more]);

  for (const plan of plans) {
    for (const service of plan.services.values()) {
      const { token, variants } = service;
      const declared = types.declared(service);
      const made = (): string[] =>
        variants.map(({ steps }) =>
          steps.at(-1)!.source.kind === 'input' ? 'unknown' : types.step(steps.at(-1)!, named, true),
        );
      add(tokens, token, declared ? [declared] : made());
      if (isInput(service)) add(inputs, token, [declared ?? 'unknown']);
    }
    for (const [tag, members] of plan.tags)
      add(
        tags,
        tag,
        members.map(({ token }) => `Services[${quote(token)}]`),
      );
  }

  const fields = (from: Map<string, string[]>): string[] =>
    [...from].map(([key, all]) => `${typeKey(key)}: ${union(all, 'unknown')};`);
  const group = (key: string, about: string, from: Map<string, string[]>): string[] => [
    `/** ${about} */`,
    from.size ? `${block(`'${key}':`, fields(from))};` : `'${key}': {};`,
  ];
  return block('export interface Services', [
    ...fields(tokens),
    ...group('@tags', 'The members of each tag, for getAll.', tags),
    ...group('@inputs', 'What createScope takes.', inputs),
  ]);
}
