// Starts the language server of the castlist that each workspace folder has installed, so that both follow the same rules.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { workspace } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';

const CONFIGS = '**/*.{yaml,yml,json,jsonc,properties}';

/** By the URI of their workspace folder. */
const clients = new Map();

/** The command line of the castlist that a file could import, if there is one. */
function commandFor(file) {
  try {
    const require = createRequire(file);
    const manifest = require.resolve('castlist/package.json');
    return join(dirname(manifest), require(manifest).bin.castlist);
  } catch {
    return undefined;
  }
}

function serve(uri) {
  const folder = uri.scheme === 'file' && workspace.getWorkspaceFolder(uri);
  const module = folder && !clients.has(folder.uri.toString()) && commandFor(uri.fsPath);
  if (!module) return;
  const server = { module, args: ['lsp'], transport: TransportKind.stdio, options: { cwd: folder.uri.fsPath } };
  const client = new LanguageClient('castlist', 'castlist', server, {
    workspaceFolder: folder,
    documentSelector: [{ scheme: 'file', pattern: { baseUri: folder.uri.toString(), pattern: CONFIGS } }],
    initializationOptions: { configs: workspace.getConfiguration('castlist', folder).get('configs') },
  });
  clients.set(folder.uri.toString(), client);
  // The client shows its own failures.
  client.start().catch(() => {});
}

async function stop(key) {
  const client = clients.get(key);
  clients.delete(key);
  if (client?.isRunning()) await client.stop();
}

export async function activate(context) {
  context.subscriptions.push(
    workspace.onDidOpenTextDocument(({ uri }) => serve(uri)),
    workspace.onDidChangeWorkspaceFolders(({ removed }) => removed.forEach(({ uri }) => stop(uri.toString()))),
  );
  for (const { uri } of workspace.textDocuments) serve(uri);
  // A source may be renamed while no config is open.
  for (const uri of await workspace.findFiles('**/castlist.{yaml,yml,json,properties}', '**/node_modules/**'))
    serve(uri);
}

export const deactivate = () => Promise.all([...clients.keys()].map(stop));
