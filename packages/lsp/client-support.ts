import {
  CompletionItemKind as Kind,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type CodeAction,
  type Command,
  type CompletionItem,
  type MarkupContent,
  type ServerCapabilities,
} from 'vscode-languageserver';
import { markdownOf, type Block } from './features/hover.js';

/** Fits the server's capabilities and answers to what the client has declared that it supports. */

const ANY_FILE = { filters: [{ scheme: 'file', pattern: { glob: '**' } }] };

/** The command that applies a quick fix, for a client that takes only commands as code actions. */
export const APPLY_FIX = 'castlist.applyFix';

/** A client that lists no completion kinds knows only those of the protocol's first version. */
const OLDER_KINDS: Partial<Record<Kind, Kind>> = { [Kind.Folder]: Kind.File, [Kind.EnumMember]: Kind.Enum };

export function capabilitiesFor({ textDocument }: ClientCapabilities): ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    definitionProvider: true,
    hoverProvider: true,
    referencesProvider: true,
    renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    ...(textDocument?.codeAction?.codeActionLiteralSupport
      ? { codeActionProvider: { codeActionKinds: ['quickfix'] } }
      : { codeActionProvider: true, executeCommandProvider: { commands: [APPLY_FIX] } }),
    completionProvider: { triggerCharacters: ['@', '#', '/', '.', '('] },
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      fileOperations: { willRename: ANY_FILE, didRename: ANY_FILE },
    },
  };
}

export function actionsFor(client: ClientCapabilities, actions: CodeAction[]): (CodeAction | Command)[] {
  if (client.textDocument?.codeAction?.codeActionLiteralSupport) return actions;
  if (!client.workspace?.applyEdit) return [];
  return actions.map(({ title, edit }) => ({ title, command: APPLY_FIX, arguments: [edit] }));
}

export function completionsFor({ textDocument }: ClientCapabilities, items: CompletionItem[]): CompletionItem[] {
  if (textDocument?.completion?.completionItemKind?.valueSet) return items;
  return items.map((it) => ({ ...it, kind: OLDER_KINDS[it.kind!] ?? it.kind }));
}

/** A client lists its formats in order of preference. */
export function markupFor({ textDocument }: ClientCapabilities, blocks: readonly Block[]): MarkupContent {
  if (textDocument?.hover?.contentFormat?.[0] !== 'plaintext') return { kind: 'markdown', value: markdownOf(blocks) };
  return { kind: 'plaintext', value: blocks.map(({ lines }) => lines.join('\n')).join('\n\n') };
}
