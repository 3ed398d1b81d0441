import type * as Lsp from 'vscode-languageserver';
import { complete } from './completion/complete.js';
import { definitionOf, locationOf } from './features/definition.js';
import { diagnosticsOf } from './features/diagnostics.js';
import { fixesOf } from './features/quick-fixes.js';
import { settlingFixes } from './features/settle-doubts.js';
import { hoverOf, type Block } from './features/hover.js';
import { pathMapperFor, FileRenameEditor } from './features/file-renames.js';
import { usagesOf, isOfToken, rename, assertRenamable, workspaceEdit, type Usages } from './features/rename.js';
import { distinct, gather } from './lists.js';
import { ConfigDocument } from './text/config-document.js';
import { pathOf } from './workspace/buffers.js';
import { occurrencesAt } from './workspace/occurrences.js';
import type { Occurrence } from './workspace/config-symbols.js';
import { ConfigView } from './workspace/config-view.js';
import type { WatchedConfig } from './workspace/watched-config.js';
import type { Workspace } from './workspace/workspace.js';

type At = Lsp.TextDocumentPositionParams;

/** Answers the editor's requests. For a file that several configs share, the answers of all of them are merged. */
export class RequestHandlers {
  readonly #workspace: Workspace;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  async definition(at: At): Promise<Lsp.Location[]> {
    const { buffers } = this.#workspace;
    return distinct(await gather(await this.#occurrences(at), ([it, view]) => definitionOf(it, view, buffers)));
  }

  async hover(at: At): Promise<{ blocks: Block[]; range: Lsp.Range } | undefined> {
    const occurrences = await this.#occurrences(at);
    const all = await gather(occurrences, ([it, view]) => hoverOf(it, view));
    const blocks = distinct(all.filter(({ lines }) => lines.length));
    return blocks.length ? { blocks, range: locationOf(occurrences[0]![0], this.#workspace.buffers).range } : undefined;
  }

  async references({ context, ...at }: Lsp.ReferenceParams): Promise<Lsp.Location[]> {
    const [start] = (await this.#occurrences(at))[0] ?? [];
    const occurrences = start ? (await this.#usages(start)).occurrences : [];
    const wanted = occurrences.filter(({ kind }) => context?.includeDeclaration !== false || kind !== 'binding');
    return distinct(wanted.map((it) => locationOf(it, this.#workspace.buffers)));
  }

  async prepareRename(at: At): Promise<{ range: Lsp.Range; placeholder: string } | null> {
    const start = (await this.#occurrences(at)).map(([it]) => it).find(isOfToken);
    if (!start) return null;
    assertRenamable(start.token, await this.#usages(start));
    return { range: locationOf(start, this.#workspace.buffers).range, placeholder: start.token };
  }

  async rename({ newName, ...at }: Lsp.RenameParams): Promise<Lsp.WorkspaceEdit | null> {
    const occurrences = await this.#occurrences(at);
    const start = occurrences.map(([it]) => it).find(isOfToken);
    if (!start) return null;
    const scanned = new Set(await gather(occurrences, ([, view]) => view.scannedTokens()));
    return rename(start, newName, await this.#usages(start), scanned, this.#workspace.buffers);
  }

  async willRenameFiles({ files }: Lsp.RenameFilesParams): Promise<Lsp.WorkspaceEdit | null> {
    const moves = files.flatMap(({ oldUri, newUri }) => {
      const [from, to] = [pathOf(oldUri), pathOf(newUri)];
      return from && to ? { from, to } : [];
    });
    const { buffers } = this.#workspace;
    const edits = [];
    this.#workspace.refresh();
    for (const config of await this.#workspace.entryConfigs()) {
      const view = await this.#viewOf(config, config.path);
      edits.push(...(await new FileRenameEditor(pathMapperFor(moves), view.declarations).edits(view.contents)));
    }
    return edits.length ? workspaceEdit(edits, buffers) : null;
  }

  async codeActions({ textDocument, range, context }: Lsp.CodeActionParams): Promise<Lsp.CodeAction[]> {
    const path = pathOf(textDocument.uri);
    if (!path || (context?.only && !context.only.includes('quickfix'))) return [];
    const actions: Lsp.CodeAction[] = [];
    for (const { now, path: entryPath } of await this.#workspace.entryConfigsOf(path)) {
      const contents = await now.contents();
      for (const finding of diagnosticsOf(await now.checkResult(), contents, entryPath)) {
        const { document, diagnostic } = finding;
        const { line } = diagnostic.range.start;
        if (document.path !== path || line < range.start.line || line > range.end.line) continue;
        const fixes = [...settlingFixes(finding, await now.surveys(), contents), ...fixesOf(finding, contents)];
        for (const { title, edits } of fixes) {
          const edit = { changes: { [textDocument.uri]: edits } };
          actions.push({ title, kind: 'quickfix', diagnostics: [diagnostic], edit });
        }
      }
    }
    return distinct(actions);
  }

  async completion({ textDocument, position }: At): Promise<Lsp.CompletionItem[]> {
    const { buffers, cachedEntryConfigs } = this.#workspace;
    const path = pathOf(textDocument.uri);
    if (!path || !buffers.texts.has(path)) return [];
    const document = new ConfigDocument(path, buffers.texts.get(path)!);
    const offset = document.offsetAt(position);
    const line = document.lineAround(offset);
    const views = [];
    const recent = cachedEntryConfigs.filter((it) => it.contentsIgnoringLine(document, line));
    for (const config of recent.length ? recent : await this.#workspace.entryConfigsOf(path)) {
      const contents = config.contentsIgnoringLine(document, line) ?? (await config.contents());
      views.push(new ConfigView(path, contents, () => config.recentSurveys(), this.#workspace.reader()));
    }
    return complete(document, offset, views);
  }

  async #occurrences({ textDocument, position }: At): Promise<[Occurrence, ConfigView][]> {
    const path = pathOf(textDocument.uri);
    if (!path) return [];
    return gather(await this.#workspace.entryConfigsOf(path), async (config) => {
      const view = await this.#viewOf(config, path);
      const offset = view.contents.files.get(path)?.document.offsetAt(position) ?? -1;
      return occurrencesAt(view.contents, path, offset).map((it): [Occurrence, ConfigView] => [it, view]);
    });
  }

  async #viewOf(config: WatchedConfig, path: string): Promise<ConfigView> {
    return new ConfigView(path, await config.contents(), () => config.surveys(), this.#workspace.reader());
  }

  async #usages(start: Occurrence): Promise<Usages> {
    this.#workspace.refresh();
    return usagesOf(start, await gather(await this.#workspace.entryConfigs(), async (it) => [await it.contents()]));
  }
}
