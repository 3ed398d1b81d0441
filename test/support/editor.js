import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

const builtCli = fileURLToPath(new URL('../../dist/esm/cli.js', import.meta.url));

/** Stands for the cursor in a text. */
export const CURSOR = '‸';

const CAPABILITIES = {
  textDocument: {
    rename: { prepareSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
    completion: { completionItemKind: { valueSet: Array.from({ length: 25 }, (_, index) => index + 1) } },
  },
};

/** An editor's side of the protocol, with a real server. Files are named from `folder`. */
export class Editor {
  /** What the server has logged as errors, and has written to standard error. */
  errors = [];
  #opened = new Map();
  #published = new Map();
  #waiting = new Set();
  #version = 0;

  constructor(folder, { args = ['--stdio'], cwd = '/', env, cli = builtCli } = {}) {
    this.folder = folder;
    this.child = spawn(process.execPath, [cli, 'lsp', ...args], { cwd, env: { ...process.env, ...env } });
    this.exited = new Promise((resolve) => this.child.on('close', resolve));
    this.child.stderr.on('data', (it) => this.errors.push(String(it)));
    this.connection = createProtocolConnection(this.child.stdout, this.child.stdin);
    this.connection.onNotification('window/logMessage', ({ message }) => this.errors.push(message));
    this.connection.onRequest('client/registerCapability', () => null);
    this.connection.onNotification('textDocument/publishDiagnostics', (it) => {
      this.#published.set(this.nameOf(it.uri), it);
      for (const check of this.#waiting) check();
    });
    this.connection.listen();
  }

  async start(params = {}) {
    const start = { processId: process.pid, rootUri: this.uri(''), capabilities: CAPABILITIES, ...params };
    this.server = await this.connection.sendRequest('initialize', start);
    await this.notify('initialized', {});
    return this;
  }

  /** Gives the exit status. */
  async stop() {
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    const status = await this.exited;
    this.connection.dispose();
    return status;
  }

  uri = (name) => pathToFileURL(join(this.folder, name)).href;
  nameOf = (uri) => relative(this.folder, fileURLToPath(uri)).replaceAll(sep, '/');
  notify = (method, params) => this.connection.sendNotification(method, params);

  /** As an editor shows it, which takes the byte-order mark off a file that it loads. */
  text(name) {
    const path = join(this.folder, name);
    return this.#opened.get(name)?.text ?? (existsSync(path) ? readFileSync(path, 'utf8').replace(/^\uFEFF/, '') : '');
  }

  #document = (name) => TextDocument.create(this.uri(name), '', 0, this.text(name));

  /** Opens a file, or changes its text without saving. Gives the place of the cursor, if the text has one. */
  type(name, marked = this.text(name)) {
    const [uri, text, version] = [this.uri(name), marked.replace(CURSOR, ''), ++this.#version];
    if (!this.#opened.has(name)) {
      this.notify('textDocument/didOpen', { textDocument: { uri, languageId: '', version, text } });
    } else this.notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges: [{ text }] });
    this.#opened.set(name, { text, version });
    return { textDocument: { uri }, position: this.#document(name).positionAt(marked.indexOf(CURSOR)) };
  }

  close(...names) {
    for (const name of names.length ? names : [...this.#opened.keys()]) {
      this.#opened.delete(name);
      this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
    }
  }

  /** The place of the cursor in the first part of a file that reads as `marked`. */
  at(name, marked) {
    const start = this.text(name).indexOf(marked.replace(CURSOR, ''));
    if (start < 0) throw new Error(`${name} lacks ${marked}`);
    const position = this.#document(name).positionAt(start + marked.indexOf(CURSOR));
    return { textDocument: { uri: this.uri(name) }, position };
  }

  ask = (method, params) => this.connection.sendRequest(`textDocument/${method}`, params);

  /** The text that a range covers. */
  covered = (name, range) => this.#document(name).getText(range);

  /** `file:line text`, with the text that a location covers or, if it is a point, the word that begins there. */
  show = ({ uri, range }) => {
    const name = this.nameOf(uri);
    const rest = this.text(name).slice(this.#document(name).offsetAt(range.start));
    return `${name}:${range.start.line + 1} ${this.covered(name, range) || /^[\w$]*/.exec(rest)[0]}`;
  };

  edited = (name, edits) => TextDocument.applyEdits(this.#document(name), edits);

  /** The new text of each file that a workspace edit changes. */
  applied(edit) {
    const changes = Object.entries(edit?.changes ?? {}).map(([uri, edits]) => [this.nameOf(uri), edits]);
    return Object.fromEntries(changes.map(([name, edits]) => [name, this.edited(name, edits)]));
  }

  /** What has last been published for a file, if anything has. */
  published = (name) => this.#published.get(name)?.diagnostics;

  /** Waits for the diagnostics of a file's present text, and until they meet `condition`. */
  diagnostics(name, condition = () => true) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        reject(new Error(`${name} stays at ${JSON.stringify(this.#published.get(name))} ${this.errors}`));
      }, 30_000);
      const check = () => {
        const { version, diagnostics } = this.#published.get(name) ?? {};
        if (!diagnostics || version !== this.#opened.get(name)?.version || !condition(diagnostics)) return;
        this.#waiting.delete(check);
        clearTimeout(timer);
        resolve(diagnostics);
      };
      this.#waiting.add(check);
      check();
    });
  }
}
