import { ErrorCodes, LSPErrorCodes, ResponseError, type TextEdit, type WorkspaceEdit } from 'vscode-languageserver';
import { checkToken } from '../../model/reading/shapes.js';
import { Report } from '../../model/report.js';
import { inNodeModules } from '../../project/file-kinds.js';
import { display } from '../../project/paths.js';
import { where } from '../../runtime/problem.js';
import { retoken } from '../text/property-keys.js';
import type { Buffers } from '../workspace/buffers.js';
import type { Contents } from '../workspace/contents.js';
import { mentionsIn } from '../workspace/mentions.js';
import type { Mention } from '../workspace/subjects.js';
import { distinct } from './targets.js';

export type TokenMention = Extract<Mention, { kind: 'binding' | 'identifier' | 'reference' }>;

export const isOfToken = (it: Mention): it is TokenMention =>
  it.kind === 'binding' || it.kind === 'identifier' || it.kind === 'reference';

export interface Family {
  configs: Contents[];
  mentions: Mention[];
}

/** The mentions of the same token or tag. Configs that share a file with such a mention in it share the token too. */
export function familyOf(start: Mention, all: readonly Contents[]): Family {
  const isSame = (it: Mention): boolean =>
    start.kind === 'tag'
      ? it.kind === 'tag' && it.tag === start.tag
      : isOfToken(start) && isOfToken(it) && it.token === start.token;
  const paths = new Set([start.page.path]);
  const family: Family = { configs: [], mentions: [] };
  for (const path of paths) {
    for (const contents of all.filter((it) => it.files.has(path) && !family.configs.includes(it))) {
      const mentions = mentionsIn(contents).filter(isSame);
      family.configs.push(contents);
      family.mentions.push(...mentions);
      for (const { page } of mentions) paths.add(page.path);
    }
  }
  return family;
}

function refuse(message: string, code: number = LSPErrorCodes.RequestFailed): never {
  throw new ResponseError(code, message);
}

const definitionsOf = (token: string, { configs }: Family): { hasSource: boolean }[] =>
  configs
    .flatMap((it) => [...it.layers.values()].flatMap(({ definitions }) => definitions))
    .flatMap((it) => (it.token === token ? { hasSource: !!it.source } : []));

/** Throws, with the reason, if a rename would leave some use of the token behind. */
export function vetRename(token: string, family: Family): void {
  for (const { report } of family.configs.flatMap(({ environments }) => environments)) {
    const { problems, incomplete } = report;
    const cause = incomplete ? problems[0] : problems.find(({ code }) => code === 'syntax' || code === 'duplicate');
    if (cause) refuse(`Mend ${where(cause)} first, since it may hide a use of "${token}": ${cause.message}.`);
  }
  if (!definitionsOf(token, family).some(({ hasSource }) => hasSource)) {
    refuse(`No config file binds "${token}". If it is a scanned class, its token follows the name of the class.`);
  }
  for (const { page, span, at } of family.mentions) {
    if (inNodeModules(page.path)) refuse(`"${token}" stands in an installed package: ${display(page.path)}.`);
    if (!span) refuse(`"${token}" is spelt at ${where(at)} in a way that cannot be rewritten.`);
  }
}

export function workspaceEdit(edits: readonly [path: string, edit: TextEdit][], buffers: Buffers): WorkspaceEdit {
  const changes: Record<string, TextEdit[]> = {};
  for (const [path, edit] of distinct(edits)) (changes[buffers.uriOf(path)] ??= []).push(edit);
  return { changes };
}

export function editOfToken(mention: TokenMention, token: string): TextEdit {
  const { spelling, span } = mention;
  const line = mention.kind !== 'reference' && mention.line;
  return line ? retoken(line, spelling, span!, token) : spelling.edit(span!, token);
}

/** `scanned` has the tokens that scans offer, which a new name must not take over. */
export function rename(
  start: TokenMention,
  newName: string,
  family: Family,
  scanned: ReadonlySet<string>,
  buffers: Buffers,
): WorkspaceEdit {
  vetRename(start.token, family);
  const report = new Report();
  const token = report.attempt(() => checkToken(newName.trim().replace(/^@/, ''), 'token', start.at));
  if (token === undefined)
    refuse(`${report.problems[0]!.message}. ${report.problems[0]!.hint}`, ErrorCodes.InvalidParams);
  if (token === start.token) return { changes: {} };
  if (token === 'inner') refuse('Within a wrapper, @inner is what it wraps. Choose another name.');
  if (definitionsOf(token, family).length || scanned.has(token)) refuse(`"${token}" is a token already.`);
  const edits = family.mentions
    .filter(isOfToken)
    .map((it): [string, TextEdit] => [it.page.path, editOfToken(it, token)]);
  return workspaceEdit(edits, buffers);
}
