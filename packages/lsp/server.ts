import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  DidChangeWatchedFilesNotification,
  TextDocuments,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
} from 'vscode-languageserver/node';
import type { WiringOptions } from '../planner/wiring-options.js';
import { stat } from '../project/disk.js';
import { Sources } from '../sources/sources.js';
import { actionsFor, APPLY_FIX, capabilitiesFor, completionsFor, markupFor } from './client-support.js';
import { DiagnosticsPublisher } from './diagnostics-publisher.js';
import { connect } from './protocol-lifecycle.js';
import { RequestHandlers } from './request-handlers.js';
import { Buffers, pathOf } from './workspace/buffers.js';
import { Workspace } from './workspace/workspace.js';

/** The paths of folder URIs as the editor spells them, with symbolic links unresolved. */
const foldersOf = (uris: readonly (string | null | undefined)[]): string[] =>
  uris.flatMap((uri) => (uri && pathOf(uri) ? resolve(fileURLToPath(uri)) : []));

function start({ workspaceFolders, rootUri, initializationOptions }: InitializeParams, workspace: Workspace): void {
  const folders = foldersOf(workspaceFolders?.map(({ uri }) => uri) ?? [rootUri]);
  // Messages give paths from the working folder, and an editor starts a server wherever it likes.
  if (folders[0] && stat(folders[0])?.isDirectory()) process.chdir(folders[0]);
  for (const folder of folders) workspace.addFolder(folder);
  const named: unknown[] = [initializationOptions?.configs ?? []].flat();
  for (const path of named) if (typeof path === 'string') workspace.name(path);
}

/** Tells the workspace of each change that the editor reports. */
function follow(connection: Connection, workspace: Workspace, publisher: DiagnosticsPublisher): void {
  const documents = new TextDocuments(TextDocument);
  const { buffers } = workspace;
  const changed = (uri: string, tell: (path: string) => void = (path) => workspace.invalidate(path)): void => {
    const path = pathOf(uri);
    if (path) tell(path);
    publisher.schedule();
  };
  const changedOnDisk = (uris: readonly string[]): void => {
    for (const uri of uris) changed(uri);
    workspace.refresh();
  };
  documents.onDidChangeContent(({ document }) =>
    changed(document.uri, (path) => {
      const isNew = !buffers.texts.has(path);
      buffers.set(path, document.uri, document.version, document.getText());
      if (!isNew) return workspace.edited(path);
      workspace.opened(path);
      publisher.repeat(path);
    }),
  );
  documents.onDidClose(({ document }) =>
    changed(document.uri, (path) => {
      buffers.close(path);
      workspace.invalidate(path);
    }),
  );
  documents.onDidSave(({ document }) => changedOnDisk([document.uri]));
  documents.listen(connection);
  connection.onDidChangeWatchedFiles(({ changes }) => changedOnDisk(changes.map(({ uri }) => uri)));
  connection.workspace.onDidRenameFiles(({ files }) => changedOnDisk(files.flatMap((it) => [it.oldUri, it.newUri])));
}

function answer(connection: Connection, requests: RequestHandlers, client: () => ClientCapabilities): void {
  connection.onDefinition((it) => requests.definition(it));
  connection.onReferences((it) => requests.references(it));
  connection.onPrepareRename((it) => requests.prepareRename(it));
  connection.onRenameRequest((it) => requests.rename(it));
  connection.onCodeAction(async (it) => actionsFor(client(), await requests.codeActions(it)));
  connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
    if (command === APPLY_FIX && edit) await connection.workspace.applyEdit({ edit });
  });
  connection.onCompletion(async (it) => completionsFor(client(), await requests.completion(it)));
  connection.workspace.onWillRenameFiles((it) => requests.willRenameFiles(it));
  connection.onHover(async (it) => {
    const found = await requests.hover(it);
    return found ? { contents: markupFor(client(), found.blocks), range: found.range } : null;
  });
}

/** Serves an editor on standard input and output. The connection ends the process when the editor is done. */
export async function serve({ config, roots, ...options }: WiringOptions, version: string): Promise<void> {
  const buffers = new Buffers();
  const sources = await Sources.open();
  const connection = connect();
  const log = (error: unknown): void => connection.console.error((error as Error)?.stack ?? String(error));
  const workspace = new Workspace(buffers, sources, { ...options, roots: roots?.map((it) => resolve(String(it))) });
  const publisher = new DiagnosticsPublisher(connection, workspace);
  workspace.onError = log;
  let client: ClientCapabilities = {};
  if (config) workspace.name(String(config));

  connection.onInitialize((params) => {
    client = params.capabilities ?? {};
    start(params, workspace);
    return { capabilities: capabilitiesFor(client), serverInfo: { name: 'castlist', version } };
  });
  connection.onInitialized(() => {
    publisher.schedule();
    publisher.watch();
    // The server polls the files that it has read, but only the editor can report a new config file.
    if (client.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = [{ globPattern: '**/*.{yaml,yml,json,jsonc,properties}' }];
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(log);
    }
    if (!client.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      for (const it of foldersOf(removed.map(({ uri }) => uri))) workspace.removeFolder(it);
      for (const it of foldersOf(added.map(({ uri }) => uri))) workspace.addFolder(it);
      publisher.schedule();
    });
  });
  connection.onShutdown(() => publisher.stop());
  follow(connection, workspace, publisher);
  answer(connection, new RequestHandlers(workspace), () => client);
  connection.listen();
}
