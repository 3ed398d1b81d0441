import type { Member, Parameter } from '../../model/declared.js';
import type { DeclarationLookup } from '../workspace/declaration-lookup.js';
import type { Occurrence } from '../workspace/config-symbols.js';

/** The parameters or members that an occurrence names: one for each case and overload that has it. */
export async function membersNamedBy(
  occurrence: Occurrence,
  lookup: DeclarationLookup,
): Promise<(Member | Parameter)[]> {
  if (occurrence.kind === 'field') {
    const { token, members } = occurrence;
    return (await lookup.fields(token, members.slice(0, -1))).filter(({ name }) => name === members.at(-1));
  }
  if (occurrence.kind !== 'member') return [];
  const { key, token, source } = occurrence;
  const all = await (key === 'args' ? lookup.parameters(token, source) : lookup.members(token, source));
  return all.filter(({ name }) => name === occurrence.name);
}
