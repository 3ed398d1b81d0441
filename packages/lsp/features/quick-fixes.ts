import type { TextEdit } from 'vscode-languageserver';
import { meantIn } from '../../model/suggest.js';
import { nearest } from '../../runtime/nearest.js';
import type { Span } from '../text/config-document.js';
import { ScalarText } from '../text/scalar-text.js';
import type { ConfigContents } from '../workspace/config-contents.js';
import { occurrencesIn } from '../workspace/occurrences.js';
import type { Occurrence } from '../workspace/config-symbols.js';
import type { PlacedDiagnostic } from './diagnostics.js';
import { editOfToken, isOfToken } from './rename.js';

export interface Fix {
  title: string;
  edits: TextEdit[];
}

/** The word in a span of the text that is most likely a misspelling of `meant`. */
function nearestWord(scalar: ScalarText, meant: string, { start, end }: Span): Span | undefined {
  const words = [...scalar.text.slice(start, end).matchAll(/[\p{L}\p{M}\p{N}_$-]+/gu)].filter(([it]) => it !== meant);
  const typos = words.filter(([it]) => nearest(it, [meant]));
  const best = nearest(meant, typos.flat()) ?? typos[0]?.[0];
  const word = typos.findLast(([it]) => it === best);
  return word && { start: start + word.index, end: start + word.index + word[0].length };
}

/** A suggestion for a name may be for all of it, for its module, or for one member. */
function partOfName({ name, scalar, span }: Extract<Occurrence, { kind: 'name' }>, meant: string, code: unknown): Span {
  const { start, end } = span!;
  const moduleEnd = start + (name.module?.length ?? 0);
  if (meant.includes('#') || (name.module === undefined && /[./]/.test(meant))) return span!;
  if (code === 'module-not-found') return name.module === undefined ? span! : { start, end: moduleEnd };
  return nearestWord(scalar, meant, { start: moduleEnd, end }) ?? { start: end, end };
}

function editsFor(meant: string, finding: PlacedDiagnostic, all: readonly Occurrence[]): TextEdit[] {
  const { at, isKey } = finding.node!;
  const { code, message } = finding.diagnostic;
  const scalar = new ScalarText(finding.document, at, isKey);
  const whole = { start: 0, end: scalar.text.length };
  if (meant.startsWith('@')) return [scalar.edit(whole, meant)];

  const here = all.filter((it) => it.span && it.at.line === at.line && it.at.column === at.column);
  const names = here.flatMap((it) => (it.kind === 'name' ? it : []));
  const name = names.find((it) => message.includes(it.name.module ?? it.name.text)) ?? names[0];
  if (name && /^(module|export)-not-found$/.test(`${code}`)) {
    const part = partOfName(name, meant, code);
    return [scalar.edit(part, part.start === part.end ? `#${meant}` : meant)];
  }

  const token = code !== 'unknown-key' && here.filter(isOfToken).find((it) => nearest(it.token, [meant]));
  if (token && token.token !== meant) {
    // In properties, each line of a binding has the token.
    const lines = all.filter(isOfToken).filter((it) => it.kind === token.kind && it.token === token.token && it.span);
    return (token.kind === 'reference' ? [token] : lines).map((it) => editOfToken(it, meant));
  }

  const tag = here.find(({ kind }) => kind === 'tag');
  const file = code === 'file-not-found' && { ...whole, start: scalar.text.search(/[^/\\]*$/) };
  // Another container's key need not resemble the suggested one, so take its name from the message.
  const key = code === 'unknown-key' && /no key "([^"]+)"/.exec(message)?.[1];
  const named = key && scalar.find(key, scalar.text.lastIndexOf(key));
  const part = tag?.span || file || named || nearestWord(scalar, meant, whole);
  return part ? [scalar.edit(part, meant)] : [];
}

/** A quick fix for each "Did you mean" suggestion in a diagnostic. */
export function fixesOf(finding: PlacedDiagnostic, contents: ConfigContents): Fix[] {
  if (!finding.node) return [];
  const occurrences = occurrencesIn(contents).filter(({ document }) => document === finding.document);
  return meantIn(finding.diagnostic.message)
    .map((meant) => ({ title: `Change to ${meant}`, edits: editsFor(meant, finding, occurrences) }))
    .filter(({ edits }) => edits.length);
}
