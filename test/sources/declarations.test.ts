import { describe, expect, test } from '@jest/globals';
import { reading } from '../support/reader.js';

const { app, reader, value, parameters } = reading({
  'db.ts': 'export class Db {}\nexport class Box<T> {}',
  'a.ts': `import { Db, Box } from './db';
    export abstract class Base<T> {
      constructor(protected readonly item: T, @inject('n') count?: number, db = new Db(), ...rest: Db[]) {}
      @hook() async open(): Promise<T> {}
      set log(value: Db) {}
      get size(): number {}
      with(): this {}
    }
    export class Child extends Base<Db> { static async create(db: Db): Promise<Child> {} }
    export class Overloaded { constructor(); constructor(db: Db); constructor(db?: Db) {} }
    export class Single { private constructor() {} }
    export const Held = class { constructor({ db }: { db: Db }, maybe: Db | undefined) {} };
    export const Other = Child;
    export const arrow = async (db: Db): Promise<Db> => db;
    export const typed: (db: Db) => Child | Promise<Child> = wrap();
    export const tools = { make(db: Db): Child {} };
    export function evident() { const db = new Db(); return db; }
    const shared = new Db();
    export const kept = () => shared;
    export async function passed() { return await arrow(shared); }
    export function again() { const a = b, b = a; return again() ?? a; }
    export function shadowed() { class Db {} return new Db(); }
    export function inferred() { return new Box(1); }
    export interface Erased {}
    export type { Db };
    export { Box };
    export default Child;`,
  'wide.ts': '\uFEFF// 😀\r\nexport class Wide { /* 😀 */ constructor(db: 1) {} }',
});
const db = value('db.ts#Db').type;

describe('a class', () => {
  test('has the parameters that it inherits, with the type arguments put in', () => {
    const { signatures, decorated } = value('a.ts#Child');
    expect(decorated).toBe(true);
    expect(signatures[0].text).toBe('new Child(item: T, count?: number, db = new Db(), ...rest: Db[])');
    expect(signatures[0].parameters).toMatchObject([
      { name: 'item', type: { id: db.id }, optional: false, decorated: false, at: { line: 3, column: 38 } },
      { name: 'count', type: { kind: 'primitive' }, optional: true, hasDefault: false, decorated: true },
      { name: 'db', type: { id: db.id }, optional: true, hasDefault: true },
      { name: 'rest', type: { item: { id: db.id } }, rest: true },
    ]);
  });

  test('has its members', () => {
    const { type, statics } = value('a.ts#Child');
    expect(Object.fromEntries(type.members)).toMatchObject({
      item: { kind: 'property', access: 'protected', readonly: true, type: { id: db.id } },
      open: { kind: 'method', signatures: [{ result: { id: db.id } }] },
      log: { kind: 'accessor', readonly: false, type: { id: db.id } },
      size: { kind: 'accessor', readonly: true, text: 'size: number' },
      with: { signatures: [{ result: { id: type.id } }] },
    });
    expect([...statics.keys()]).toEqual(['create']);
  });

  test('may be abstract, overloaded, private, or held by a constant', () => {
    expect(value('a.ts#Base').abstract).toBe(true);
    expect(value('a.ts#Overloaded').signatures.map((it) => it.text)).toEqual([
      'new Overloaded()',
      'new Overloaded(db: Db)',
    ]);
    expect(value('a.ts#Single').access).toBe('private');
    expect(value('a.ts#Held')).toMatchObject({ kind: 'class', name: 'Held' });
    expect(value('a.ts#Held').signatures[0].parameters).toMatchObject([
      { name: undefined },
      { optional: false, takesUndefined: true, reference: undefined },
    ]);
  });

  test('is one under all its names', () => {
    expect([value('a.ts#Other').id, value('a.ts#default').id]).toEqual(Array(2).fill(value('a.ts#Child').id));
  });

  test('is placed as an editor counts', () => {
    expect(value('wide.ts#Wide').signatures[0].parameters[0].at).toMatchObject({ line: 2, column: 42 });
  });
});

describe('a function', () => {
  const result = (name) => value(name).signatures[0].result;

  test.each([
    ['arrow', 'Db'],
    ['typed', 'Child'],
    ['tools.make', 'Child'],
    ['Child.create', 'Child'],
  ])('%s has its parameters and its awaited result', (name, text) => {
    expect(parameters(`a.ts#${name}`).db.id).toBe(db.id);
    expect(result(`a.ts#${name}`).text).toBe(text);
  });

  test('that declares no result has one only if that is evident', () => {
    for (const name of ['evident', 'kept', 'passed']) expect(result(`a.ts#${name}`).id).toBe(db.id);
    for (const name of ['shadowed', 'inferred', 'again']) {
      expect(result(`a.ts#${name}`).supertypes).toMatchObject([
        { reason: expect.stringMatching(/declares no result/) },
      ]);
    }
  });

  test('says by which import its file has the type of a parameter', () => {
    const [{ reference }] = value('a.ts#arrow').signatures[0].parameters;
    expect(reference).toEqual({ specifier: './db', members: ['Db'], typeOnly: false });
  });
});

test('a module exports no type as a value, and declares no class that it only passes on', () => {
  const names = [...reader.exports({ file: app.path('a.ts') }).keys()];
  expect(names.filter((it) => ['Erased', 'Db', 'Box'].includes(it))).toEqual(['Box']);
  const classes = [...reader.classes(app.path('a.ts')).keys()];
  expect(classes).toEqual(['Base', 'Child', 'Overloaded', 'Single', 'Held', 'Other', 'default']);
});

describe('CommonJS', () => {
  test.each([
    ['assignments', 'class A {}; exports.A = A; module.exports.f = function () {};'],
    ['an object', 'class A {}; module.exports = { A, f() {} };'],
    ['a re-export', `module.exports = require('./base');`],
    ['destructuring', `const { A, f: g } = require('./base'); module.exports = { A, f: g };`],
    [
      "tsc's output",
      `Object.defineProperty(exports, '__esModule', { value: true });
      exports.A = exports.f = void 0;
      const base_1 = require('./base');
      Object.defineProperty(exports, 'f', { enumerable: true, get: function () { return base_1.f; } });
      let A = class A {};
      exports.A = A;
      exports.A = A = __decorate([injectable()], A);`,
    ],
    ["tsc's export *", `exports.__esModule = true; __exportStar(require('./base'), exports);`],
    [
      "esbuild's output",
      `var a_exports = {}; __export(a_exports, { A: () => A, f: () => f }); module.exports = __toCommonJS(a_exports);
      var A = class {}; function f() {}
      0 && (module.exports = { A, f });`,
    ],
  ])('is read from %s', (_, text) => {
    const { app, reader } = reading({
      'package.json': {},
      'a.js': text,
      'base.js': 'exports.A = class {}; exports.f = () => 1;',
    });
    const exports = reader.exports({ file: app.path('a.js') });
    expect([exports.get('A').kind, exports.get('f').kind]).toEqual(['class', 'function']);
    expect(exports.get('A').decorated).toBe(text.includes('__decorate'));
  });

  test('does not take a variable that changes for its first value', () => {
    const { value } = reading({ 'a.cjs': 'let A = class {}; if (process.env.X) A = class B {}; exports.A = A;' });
    expect(value('a.cjs#A').kind).toBe('value');
  });
});
