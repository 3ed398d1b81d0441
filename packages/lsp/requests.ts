import type * as Lsp from 'vscode-languageserver';
import { complete } from './completion/complete.js';
import { definitionOf, locationOf } from './features/definition.js';
import { findingsOf } from './features/diagnostics.js';
import { fixesOf } from './features/fixes.js';
import { hoverOf, type Block } from './features/hover.js';
import { moverOf, Relocation } from './features/moves.js';
import { familyOf, isOfToken, rename, vetRename, workspaceEdit, type Family } from './features/rename.js';
import { distinct } from './features/targets.js';
import { Page } from './text/page.js';
import { pathOf } from './workspace/buffers.js';
import type { Contents } from './workspace/contents.js';
import { mentionsAt } from './workspace/mentions.js';
import type { Mention } from './workspace/subjects.js';
import { View } from './workspace/view.js';
import type { Workspace } from './workspace/workspace.js';

type At = Lsp.TextDocumentPositionParams;

/** Answers the editor's questions. A file that several configs share is seen from each of them. */
export class Requests {
  readonly #workspace: Workspace;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  async definition(at: At): Promise<Lsp.Location[]> {
    const { buffers } = this.#workspace;
    const locations = [];
    for (const [mention, view] of await this.#mentions(at)) {
      locations.push(...(await definitionOf(mention, view, buffers)));
    }
    return distinct(locations);
  }

  async hover(at: At): Promise<{ blocks: Block[]; range: Lsp.Range } | undefined> {
    const mentions = await this.#mentions(at);
    const all = [];
    for (const [mention, view] of mentions) all.push(...(await hoverOf(mention, view)));
    const blocks = distinct(all.filter(({ lines }) => lines.length));
    return blocks.length ? { blocks, range: locationOf(mentions[0]![0], this.#workspace.buffers).range } : undefined;
  }

  async references({ context, ...at }: Lsp.ReferenceParams): Promise<Lsp.Location[]> {
    const [start] = (await this.#mentions(at))[0] ?? [];
    const mentions = start ? (await this.#family(start)).mentions : [];
    const wanted = mentions.filter(({ kind }) => context?.includeDeclaration !== false || kind !== 'binding');
    return distinct(wanted.map((it) => locationOf(it, this.#workspace.buffers)));
  }

  async prepareRename(at: At): Promise<{ range: Lsp.Range; placeholder: string } | null> {
    const start = (await this.#mentions(at)).map(([it]) => it).find(isOfToken);
    if (!start) return null;
    vetRename(start.token, await this.#family(start));
    return { range: locationOf(start, this.#workspace.buffers).range, placeholder: start.token };
  }

  async rename({ newName, ...at }: Lsp.RenameParams): Promise<Lsp.WorkspaceEdit | null> {
    const mentions = await this.#mentions(at);
    const start = mentions.map(([it]) => it).find(isOfToken);
    if (!start) return null;
    const scanned = new Set<string>();
    for (const [, view] of mentions) for (const it of await view.scannedTokens()) scanned.add(it);
    return rename(start, newName, await this.#family(start), scanned, this.#workspace.buffers);
  }

  async willRenameFiles({ files }: Lsp.RenameFilesParams): Promise<Lsp.WorkspaceEdit | null> {
    const moves = files.flatMap(({ oldUri, newUri }) => {
      const [from, to] = [pathOf(oldUri), pathOf(newUri)];
      return from && to ? { from, to } : [];
    });
    const { sources, buffers } = this.#workspace;
    const edits = [];
    this.#workspace.refresh();
    for (const config of await this.#workspace.tops()) {
      const view = new View(config.path, await config.contents(), () => config.surveys(), sources);
      edits.push(...(await new Relocation(moverOf(moves), view.declarations).edits(view.contents)));
    }
    return edits.length ? workspaceEdit(edits, buffers) : null;
  }

  async codeActions({ textDocument, range, context }: Lsp.CodeActionParams): Promise<Lsp.CodeAction[]> {
    const path = pathOf(textDocument.uri);
    if (!path || (context?.only && !context.only.includes('quickfix'))) return [];
    const actions: Lsp.CodeAction[] = [];
    for (const { now, path: top } of await this.#workspace.topsOf(path)) {
      const contents = await now.contents();
      for (const finding of findingsOf(await now.findings(), contents, top)) {
        const { page, diagnostic } = finding;
        const { line } = diagnostic.range.start;
        if (page.path !== path || line < range.start.line || line > range.end.line) continue;
        for (const { title, edits } of fixesOf(finding, contents)) {
          const edit = { changes: { [textDocument.uri]: edits } };
          actions.push({ title, kind: 'quickfix', diagnostics: [diagnostic], edit });
        }
      }
    }
    return distinct(actions);
  }

  async completion({ textDocument, position }: At): Promise<Lsp.CompletionItem[]> {
    const { buffers, sources, recentTops } = this.#workspace;
    const path = pathOf(textDocument.uri);
    if (!path || !buffers.texts.has(path)) return [];
    const page = new Page(path, buffers.texts.get(path)!);
    const offset = page.offsetAt(position);
    const line = page.lineAround(offset);
    const views = [];
    const recent = recentTops.filter((it) => it.contentsDespite(page, line));
    for (const config of recent.length ? recent : await this.#workspace.topsOf(path)) {
      const contents = config.contentsDespite(page, line) ?? (await config.contents());
      views.push(new View(path, contents, () => config.recentSurveys(), sources));
    }
    return complete(page, offset, views);
  }

  async #mentions({ textDocument, position }: At): Promise<[Mention, View][]> {
    const path = pathOf(textDocument.uri);
    if (!path) return [];
    const found: [Mention, View][] = [];
    for (const config of await this.#workspace.topsOf(path)) {
      const view = new View(path, await config.contents(), () => config.surveys(), this.#workspace.sources);
      const offset = view.contents.files.get(path)?.page.offsetAt(position) ?? -1;
      for (const it of mentionsAt(view.contents, path, offset)) found.push([it, view]);
    }
    return found;
  }

  async #family(start: Mention): Promise<Family> {
    const all: Contents[] = [];
    this.#workspace.refresh();
    for (const config of await this.#workspace.tops()) all.push(await config.contents());
    return familyOf(start, all);
  }
}
