import type { Member, Parameter } from '../../model/declared.js';
import type { DeclarationLookup } from '../workspace/declaration-lookup.js';
import type { Occurrence } from '../workspace/config-symbols.js';

/** The parameters or members that an occurrence names: one for each case and overload that has it. */
export async function membersNamedBy(
  occurrence: Occurrence,
  declarations: DeclarationLookup,
): Promise<(Member | Parameter)[]> {
  if (occurrence.kind === 'field') {
    const { token, members } = occurrence;
    return (await declarations.fields(token, members.slice(0, -1))).filter(({ name }) => name === members.at(-1));
  }
  if (occurrence.kind !== 'member') return [];
  const { key, token, source } = occurrence;
  const all = await (key === 'args' ? declarations.parameters(token, source) : declarations.members(token, source));
  return all.filter(({ name }) => name === occurrence.name);
}

/** Removes the items that are deeply equal to an earlier one. */
export const distinct = <T>(items: readonly T[]): T[] => [
  ...new Map(items.map((it) => [JSON.stringify(it), it])).values(),
];
