// A token may hold dots, so the properties line `a.stop = drain` has two readings: the key `stop` of `a`, or the token
// `a.stop` bound to a class `drain`. The parser gives the first. This file changes it to the second where the word names a class.
import type { Layer, Name } from '../../model/definitions.js';
import type { Report } from '../../model/report.js';
import type { Entry, Scalar, Tree } from '../../model/tree.js';

/** Whether a name stands for a class. It gives `perhaps` for any other export, and for a module that cannot be read. */
export type NamesClass = (name: Name) => Promise<'yes' | 'perhaps' | 'no'>;

interface StopLineContext {
  roots: readonly string[];
  /** The scope of a binding of this file that states none. */
  scope: string | undefined;
  /** The layers that come before this file. */
  weaker: readonly Layer[];
  namesClass: NamesClass;
  report: Report;
}

const keysOf = (tree: Tree | undefined): Entry[] => (tree?.kind === 'map' ? tree.entries : []);

const isStopLine = (entry: Entry): entry is Entry<Scalar> =>
  entry.value.kind === 'scalar' && !!entry.value.mayNameClass && typeof entry.value.value === 'string';

const byLine = (a: Entry, b: Entry): number => a.at.line! - b.at.line!;

function isSingleton(binding: Entry, { scope }: StopLineContext): boolean {
  const stated = keysOf(binding.value).find(({ key }) => key === 'scope')?.value;
  return /^singleton$/i.test(String(stated?.kind === 'scalar' ? stated.value : scope));
}

/** Whether the `stop` line of `binding` binds a token. It warns if the line could well have set the key. */
async function bindsToken(binding: Entry, line: Entry<Scalar>, context: StopLineContext): Promise<boolean> {
  const { roots, weaker, namesClass, report } = context;
  const [token, word] = [binding.key, line.value.value as string];
  const answer = await namesClass({ text: word, module: undefined, members: [word], roots, at: line.value.at });
  if (answer === 'no') return false;
  const isInherited = weaker.some(({ definitions }) => definitions.some((it) => it.token === token));
  if (!isInherited && keysOf(binding.value).length === 1) return true;
  // Only a singleton can have the key. There a namesake of the method, such as the package `destroy`, is no class.
  if (answer === 'perhaps' && (isInherited || isSingleton(binding, context))) return false;
  const message =
    `${word} names a class, so this line binds the token "${token}.stop", and gives "${token}" no stop method. ` +
    `If that is meant, write ${token}.stop.class = ${word}. If not, write castlist.bindings["${token}"].stop = ${word}.`;
  report.note({ message, token, at: line.at, warns: true });
  return true;
}

/** The bindings of a file, in which each `a.stop` line that names a class has become the token `a.stop`. */
export async function settleStopLines(bindings: Tree | undefined, context: StopLineContext): Promise<Tree | undefined> {
  let entries = keysOf(bindings);
  for (const binding of keysOf(bindings)) {
    const line = keysOf(binding.value).find(isStopLine);
    if (line && (await bindsToken(binding, line, context))) entries = withStopToken(entries, binding.key, line);
  }
  return bindings?.kind === 'map' ? { ...bindings, entries } : bindings;
}

/** Moves `line` from the keys of `token` to those of `token.stop`. Each binding stays at its first line. */
function withStopToken(bindings: readonly Entry[], token: string, line: Entry): Entry[] {
  const stopToken = `${token}.stop`;
  const keysOfToken = (key: string): Entry[] => {
    const value = bindings.find((it) => it.key === key)?.value;
    return value?.kind === 'scalar' ? [{ key: 'class', at: value.at, value }] : keysOf(value);
  };
  const bindingOf = (key: string, entries: Entry[]): Entry[] => {
    const at = entries.toSorted(byLine)[0]?.at;
    return at ? [{ key, at, value: { kind: 'map', entries, at } }] : [];
  };
  const remaining = keysOfToken(token).filter((it) => it !== line);
  return [
    ...bindings.filter(({ key }) => key !== token && key !== stopToken),
    ...bindingOf(token, remaining),
    ...bindingOf(stopToken, [{ ...line, key: 'class' }, ...keysOfToken(stopToken)]),
  ].sort(byLine);
}
