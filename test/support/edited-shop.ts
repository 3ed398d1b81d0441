import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { Editor } from './editor.js';

/** Each module leaves a file behind if it is ever run. */
const TRAP = `import { writeFileSync } from 'node:fs';\nwriteFileSync(new URL('../ran', import.meta.url), '');\n`;

export const SOURCES = {
  'src/db.ts': `${TRAP}export interface Store { query(sql: string): void }
/* 🐎 */ export class Db implements Store {
  retry: { delay: number } = { delay: 1 };
  constructor(url: string, size?: number) {}
  query(sql: string): void {}
  connect(name: string): Session { return new Session(); }
  close(): void {}
}
export class Session { release(): void {} }
export class FakeDb implements Store { query(): void {} close(): void {} }
export function openDb(path: string): Db { return new Db(path); }
`,
  'src/mail/smtp.ts': `${TRAP}import type { Store } from '../db';
class Base { start(): void {} }
export class Smtp extends Base {
  level = 0;
  constructor(store: Store, host: string) { super(); }
  setLog(log: unknown): void {}
  private hidden(): void {}
  static make(): Smtp { return undefined as never; }
}
export class Retry { constructor(inner: unknown) {} }
`,
  'src/mail/index.ts': `${TRAP}export { Smtp as Mailer } from './smtp';\n`,
  'src/Clock.ts': `${TRAP}export class Clock { tick(): void {} }\nexport class Watch {}\n`,
};

/** One wiring in each format, with CRLF, and characters beyond the BMP before what is looked at. */
export const CONFIGS = Object.fromEntries(
  Object.entries({
    yaml: `roots: [../src]
bindings:
  db: { class: ./db#Db, args: ['\${DB_URL}'], dispose: close, scope: singleton, tags: [stores] }
  clock: Clock
  𝒳mailer:
    class: ./mail#Mailer
    args: { host: '🐎🐎', store: '@db' }
    props: { level: '@db#retry.delay' }
    calls: [{ setLog: ['🐎', '@later(db)'] }]
    init: start
    wrap: [./mail/smtp#Retry]
  session: { factory: '@db#connect', args: { name: '@all(stores)' } }
  store: { alias: db, implements: ./db#Store }
`,
    json: `{ "roots": ["../src"],
  "bindings": {
    "db": { "class": "./db#Db", "args": ["\${DB_URL}"], "dispose": "close", "scope": "singleton", "tags": ["stores"] },
    "clock": "Clock",
    "𝒳mailer": {
      "class": "./mail#Mailer",
      "args": { "host": "🐎🐎", "store": "@db" },
      "props": { "level": "@db#retry.delay" },
      "calls": [{ "setLog": ["🐎", "@later(db)"] }],
      "init": "start",
      "wrap": ["./mail/smtp#Retry"]
    },
    "session": { "factory": "@db#connect", "args": { "name": "@all(stores)" } },
    "store": { "alias": "db", "implements": "./db#Store" }
  }
}
`,
    properties: `castlist.roots = ../src
# 🐎
db = ./db#Db
db.args[0] = \${DB_URL}
db.dispose = close
db.scope = singleton
db.tags = stores
clock = Clock
𝒳mailer = ./mail#Mailer
𝒳mailer.args.host = 🐎🐎
𝒳mailer.args.store = @db
𝒳mailer.props.level = @db#retry.delay
𝒳mailer.calls[0].setLog[0] = 🐎
𝒳mailer.calls[0].setLog[1] = @later(db)
𝒳mailer.init = start
𝒳mailer.wrap[0] = ./mail/smtp#Retry
session.factory = @db#connect
session.args.name = @all(stores)
store.alias = db
store.implements = ./db#Store
`,
  }).map(([format, text]) => [format, text.replaceAll('\n', '\r\n')]),
);

export const FORMATS = Object.keys(CONFIGS);

export const configOf = (format) => `${format}/castlist.${format}`;

/** The sources, and a folder for each format with its config. */
export const SHOP = { ...SOURCES, ...Object.fromEntries(FORMATS.map((it) => [configOf(it), CONFIGS[it]])) };

/** One server for all the tests of a file. Each test begins with no file open, and must leave no error in the log. */
export function sharedEditor(app, options, params) {
  const editor = new Editor(app.folder, options);
  beforeAll(() => editor.start(params));
  afterEach(() => {
    editor.close();
    expect(editor.errors.splice(0)).toEqual([]);
  });
  afterAll(() => editor.stop());
  return editor;
}
