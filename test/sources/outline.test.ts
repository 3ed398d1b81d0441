import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parseSync } from 'oxc-parser';
import { repository } from '../support/project.js';
import { constructorsIn, isDecoratedClass, loadParser } from '../support/reader.js';

const parse = await loadParser();

const show = (tree) =>
  JSON.stringify(tree, (_, value) => {
    if (typeof value === 'bigint' || value instanceof RegExp) return `${typeof value} ${value}`;
    // An outline has its fields in another order.
    return value?.type?.endsWith?.('Body') ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)) : value;
  });

const classesIn = ({ body }) => body.map((it) => it.declaration ?? it).filter((it) => it.type === 'ClassDeclaration');

const factsOf = (tree) => show(classesIn(tree).map((it) => [constructorsIn(it), isDecoratedClass(it)]));

/** Compares a file's outline with the tree that the parser's own package gives. It says whether anything was left out. */
function isOutlined(path, text) {
  const expected = parseSync(path, text).program;
  let asked = 0;
  const program = parse(path, text).tree(() => (asked++, expected));
  expect([path, factsOf(program), asked]).toEqual([path, factsOf(expected), 0]);
  expect([path, show(program) === show(expected)]).toEqual([path, true]);
  return asked > 0;
}

const MARKERS = String.raw`Body","body":[ },"abstract": },"declare": {"type":"MethodDefinition" "kind":"constructor" Decorator","expression":`;

test.each([
  ['no members', 'export class A {} export default interface B {}'],
  ['a constructor among others', 'class A { a = 1; b() {} constructor(private c: C, d = {}) { e(); } f() {} }'],
  ['overloads', 'class A { constructor(a: A); constructor(b: B); constructor(c: any) {} }'],
  ['a quoted constructor, and a static one', `class A { static constructor() {} 'constructor'(a: A) {} }`],
  ['an object with a constructor', 'class A { a = { constructor() {} }; b() { return { constructor() {} }; } }'],
  ['an abstract class and constructor type', 'abstract class A { abstract a(): abstract new () => A; b: new () => A }'],
  ['a decorated member', 'class A { @inject() a: A; constructor(b: B) {} } class B { b() {} }'],
  ['a decorated parameter', 'class A { a(@b() c: C) {} } class B { constructor(@b() readonly c: C) {} }'],
  ['markers in its texts', `/* ${MARKERS} */ class A { a = '${MARKERS}'; constructor(b = \`${MARKERS}\`) {} }`],
  ['markers as names', 'class Body { kind = "constructor"; Decorator() {} body = []; } interface Class { body: [] }'],
  ['letters beyond ASCII', 'class Ä { "😀" = 1; constructor(ö: Ö) {} }'],
])('an outline with %s is the whole tree to its reader', (_, text) => {
  expect(isOutlined('a.ts', text)).toBe(true);
});

test.each([
  ['a class in a method', 'class A { a() { return class { constructor(b: B) {} }; } }'],
  ['an interface in a method', 'class A { a() { interface B {} } constructor(c: C) {} }'],
  ['a class in a namespace', 'namespace N { export class A { constructor(b: B) {} } } class C {}'],
  ['a class as a base', 'class A extends class { constructor(b: B) {} } { a() {} }'],
  ['literals that JSON cannot hold', 'class A { a() { return /a/gu; } constructor(b = 0n, c = /(/) {} }'],
])('a file with %s is decoded whole', (_, text) => {
  expect(isOutlined('a.ts', text)).toBe(false);
});

test.each(['packages/model', 'node_modules/fastify/types', 'node_modules/ajv/lib/compile'])(
  'the outlines of the files in %s agree with their whole trees',
  (folder) => {
    const names = readdirSync(join(repository, folder), { recursive: true }).filter((it) => it.endsWith('.ts'));
    const outlined = names.filter((it) => isOutlined(it, readFileSync(join(repository, folder, it), 'utf8')));
    expect(outlined.length).toBeGreaterThan(3);
  },
);
