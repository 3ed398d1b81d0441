import { isToken } from '../../model/keys.js';
import { nameOf } from '../../runtime/identifier-table.js';
import { fail } from '../../runtime/problem.js';

/** One item of the option `only`. */
export interface PartEntry {
  /** As it was written. */
  text: string;
  /** The token, or the tag. */
  name: string;
  isTag: boolean;
}

const HINT = "Write only: ['signup', '@all(route)'].";

function entryOf(item: unknown): PartEntry {
  const text = nameOf(item) ?? fail('invalid-value', 'each of only must be a string', {}, { hint: HINT });
  const tag = /^@all\((.*)\)$/.exec(text)?.[1]?.trim();
  const name = tag ?? text.replace(/^@/, '');
  if (isToken(name)) return { text, name, isTag: tag !== undefined };
  return fail('invalid-value', `only has "${text}", which is neither a token nor @all(tag)`, {}, { hint: HINT });
}

/** Reads the option `only`. */
export function entriesOf(only: unknown): PartEntry[] {
  if (!Array.isArray(only)) fail('invalid-value', 'only must be a list of tokens', {}, { hint: HINT });
  return only.map(entryOf);
}

/** The id of an entry in the graph of dependencies. */
export const idOfEntry = ({ name, isTag }: PartEntry): string => (isTag ? `@${name}` : name);
