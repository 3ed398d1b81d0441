import type { Member, Parameter } from '../../model/declared.js';
import type { Declarations } from '../workspace/declarations.js';
import type { Mention } from '../workspace/subjects.js';

/** The parameters or members that a mention names: one for each case and overload that has it. */
export async function membersMeant(mention: Mention, declarations: Declarations): Promise<(Member | Parameter)[]> {
  if (mention.kind === 'field') {
    const { token, members } = mention;
    return (await declarations.fields(token, members.slice(0, -1))).filter(({ name }) => name === members.at(-1));
  }
  if (mention.kind !== 'member') return [];
  const { key, token, source } = mention;
  const all = await (key === 'args' ? declarations.parameters(token, source) : declarations.members(token, source));
  return all.filter(({ name }) => name === mention.name);
}

/** The items, less any that is equal in all to an earlier one. */
export const distinct = <T>(items: readonly T[]): T[] => [
  ...new Map(items.map((it) => [JSON.stringify(it), it])).values(),
];
