import { ErrorCodes, LSPErrorCodes, ResponseError, type TextEdit, type WorkspaceEdit } from 'vscode-languageserver';
import type { Definition } from '../../model/definitions.js';
import { checkToken } from '../../model/reading/tree-readers.js';
import { Report } from '../../model/report.js';
import { inNodeModules } from '../../project/file-kinds.js';
import { display } from '../../project/paths.js';
import { where } from '../../runtime/problem.js';
import { distinct } from '../lists.js';
import { renameInKey } from '../text/property-keys.js';
import type { Buffers } from '../workspace/buffers.js';
import type { ConfigContents } from '../workspace/config-contents.js';
import { occurrencesIn } from '../workspace/occurrences.js';
import type { Occurrence } from '../workspace/config-symbols.js';

export type TokenOccurrence = Extract<Occurrence, { kind: 'binding' | 'identifier' | 'reference' }>;

export const isOfToken = (it: Occurrence): it is TokenOccurrence =>
  it.kind === 'binding' || it.kind === 'identifier' || it.kind === 'reference';

export interface Usages {
  configs: ConfigContents[];
  occurrences: Occurrence[];
}

/** All occurrences of a token or tag. The search spreads to each config that shares a file with one of them. */
export function usagesOf(start: Occurrence, all: readonly ConfigContents[]): Usages {
  const isSame = (it: Occurrence): boolean =>
    start.kind === 'tag'
      ? it.kind === 'tag' && it.tag === start.tag
      : isOfToken(start) && isOfToken(it) && it.token === start.token;
  const paths = new Set([start.document.path]);
  const usages: Usages = { configs: [], occurrences: [] };
  for (const path of paths) {
    for (const contents of all.filter((it) => it.files.has(path) && !usages.configs.includes(it))) {
      const occurrences = occurrencesIn(contents).filter(isSame);
      usages.configs.push(contents);
      usages.occurrences.push(...occurrences);
      for (const { document } of occurrences) paths.add(document.path);
    }
  }
  return usages;
}

function refuse(message: string, code: number = LSPErrorCodes.RequestFailed): never {
  throw new ResponseError(code, message);
}

const definitionsOf = (token: string, { configs }: Usages): Definition[] =>
  configs
    .flatMap((it) => [...it.layers.values()].flatMap(({ definitions }) => definitions))
    .filter((it) => it.token === token);

/** Throws, with the reason, if a rename might miss a use of the token. */
export function assertRenamable(token: string, usages: Usages): void {
  for (const { report } of usages.configs.flatMap(({ environments }) => environments)) {
    const { problems, incomplete } = report;
    const cause = incomplete ? problems[0] : problems.find(({ code }) => code === 'syntax' || code === 'duplicate');
    if (cause) refuse(`Mend ${where(cause)} first, since it may hide a use of "${token}": ${cause.message}.`);
  }
  if (!definitionsOf(token, usages).some(({ source }) => source)) {
    refuse(`No config file binds "${token}". If it is a scanned class, its token follows the name of the class.`);
  }
  for (const { document, span, at } of usages.occurrences) {
    if (inNodeModules(document.path)) refuse(`"${token}" stands in an installed package: ${display(document.path)}.`);
    if (!span) refuse(`"${token}" is spelt at ${where(at)} in a way that cannot be rewritten.`);
  }
}

export function workspaceEdit(edits: readonly [path: string, edit: TextEdit][], buffers: Buffers): WorkspaceEdit {
  const changes: Record<string, TextEdit[]> = {};
  for (const [path, edit] of distinct(edits)) (changes[buffers.uriOf(path)] ??= []).push(edit);
  return { changes };
}

export function editOfToken(occurrence: TokenOccurrence, token: string): TextEdit {
  const { scalar, span } = occurrence;
  const line = occurrence.kind !== 'reference' && occurrence.line;
  return line ? renameInKey(line, scalar, span!, token) : scalar.edit(span!, token);
}

/** Renames a token everywhere. `scanned` has the tokens of scanned classes, which the new name must not take. */
export function rename(
  start: TokenOccurrence,
  newName: string,
  usages: Usages,
  scanned: ReadonlySet<string>,
  buffers: Buffers,
): WorkspaceEdit {
  assertRenamable(start.token, usages);
  const report = new Report();
  const token = report.attempt(() => checkToken(newName.trim().replace(/^@/, ''), 'token', start.at));
  if (token === undefined)
    refuse(`${report.problems[0]!.message}. ${report.problems[0]!.hint}`, ErrorCodes.InvalidParams);
  if (token === start.token) return { changes: {} };
  if (token === 'inner') refuse('Within a wrapper, @inner is what it wraps. Choose another name.');
  if (definitionsOf(token, usages).length || scanned.has(token)) refuse(`"${token}" is a token already.`);
  const edits = usages.occurrences
    .filter(isOfToken)
    .map((it): [string, TextEdit] => [it.document.path, editOfToken(it, token)]);
  return workspaceEdit(edits, buffers);
}
