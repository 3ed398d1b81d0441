import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { autowired, outline } from '../support/autowired.js';
import { describeEveryFormat } from '../support/every-format.js';

const sources = {
  'bus.ts': `export interface Handler<C = unknown> { handle?(command: C): void }
    export type TextHandler = Handler<string>;
    export interface Urgent { readonly urgent?: true }
    export interface Unused { unused(): void }
    export type Id = string;
    export class Log {}
    export class Logged<C> implements Handler<C> { constructor(public log: Log, public inner: Handler<C>) {} }
    export class Own<C> implements Handler<C> { constructor(public inner: Handler<C>) {} }
    export class Labelled { constructor(public inner: object, public label: string) {} }
    export class Ship implements Handler<string> {}
    export class Pay implements Handler<number>, Urgent {}
    export class Refund extends Ship {}
    export const makeAudit = (): Handler<boolean> => ({});`,
  'slow.ts': `export interface Heavy { readonly heavy?: true }
    export class Slow implements Heavy {}`,
};

const config = `
defaults: { scope: singleton, tags: [] }
scan: [bus.ts]
rules:
  - { for: ./bus#Handler, tags: [handler], wrap: [./bus#Logged], scope: transient, priority: 1 }
  - { for: ./bus#Urgent, tags: [urgent], priority: 2, wrap: [{ class: ./bus#Labelled, args: { label: now } }] }
  - { for: ./slow#Heavy, lazy: true }
bindings:
  audit: { factory: ./bus#makeAudit, tags: [own], wrap: [./bus#Own], scope: singleton, priority: 0 }
  slow: ./slow#Slow
`;

describeEveryFormat('rules', sources, config, (it) => {
  test('tag and wrap each binding and scanned class of the type, whatever its type arguments', async () => {
    const container = await it.open();
    expect(container.getAll('handler').map(outline)).toEqual([
      'Labelled(Logged(Log, Pay), now)',
      'Logged(Log, Ship)',
      'Logged(Log, Refund)',
      'Logged(Log, Own(Object))',
    ]);
    expect(container.has('logged')).toBe(false);
  });

  test('tags add up', async () => {
    const container = await it.open();
    expect(container.getAll('own')).toEqual([container.get('audit')]);
    expect(outline(container.getAll('urgent'))).toContain('Pay');
  });

  test('the binding wins over a rule, and a rule over the defaults', async () => {
    const container = await it.open();
    expect(container.get('audit')).toBe(container.get('audit'));
    expect(container.get('ship')).not.toBe(container.get('ship'));
    expect(container.get('log')).toBe(container.get('log'));
  });

  test('lazy puts off the import', async () => {
    const container = await it.open();
    await container.start();
    expect(it.app.imported.has('slow')).toBe(false);
    expect(outline(await container.getAsync('slow'))).toBe('Slow');
  });
});

describe('rules', () => {
  const app = autowired({
    ...sources,
    'lost.ts': `// @ts-ignore
      import type { Handler } from './nowhere.js';
      export class Lost implements Handler {}`,
  });
  const withRule = (rule, more = '') => `rules:\n  - ${rule}\nbindings:\n  ship: ./bus#Ship\n  pay: ./bus#Pay\n${more}`;
  const tagged = async (text, options) => outline((await app.open(text, options)).getAll('t'));
  const TAG = '{ for: ./bus#Handler, tags: [t] }';

  test('an alias of a generic type keeps its type arguments', async () => {
    expect(await tagged(withRule('{ for: ./bus#TextHandler, tags: [t] }'))).toBe('[Ship]');
  });

  test('a class as the type covers its subclasses, and implements gives a value a type', async () => {
    const more = '  refund: ./bus#Refund\n  fake: { value: 1, implements: ./bus#Ship }';
    expect(await tagged(withRule('{ for: ./bus#Ship, tags: [t] }', more))).toBe('[Ship, Refund, 1]');
  });

  test("it skips its own wrapper's binding, and an alias of what it covers", async () => {
    const more = `  own: { class: ./bus#Own, args: [1] }\n  same: { alias: ship, implements: ./bus#Handler }`;
    const text = withRule('{ for: ./bus#Handler, tags: [t], wrap: [./bus#Own] }', more);
    expect(await tagged(text)).toBe('[Own(Ship), Own(Pay)]');
    expect(outline((await app.open(text)).get('same'))).toBe('Own(Ship)');
  });

  test("an overlay's rules follow those of the base, and a reload notices them", async () => {
    const files = { yaml: withRule(TAG), 'eu.yaml': 'rules: [{ for: ./bus#Urgent, priority: 1 }]' };
    expect(await tagged(files, { env: 'eu' })).toBe('[Pay, Ship]');
    const name = app.config(withRule(TAG));
    const container = await app.container({ config: name });
    app.write({ [name]: withRule('{ for: ./bus#Urgent, tags: [t] }') });
    expect(await container.reload()).toMatchObject({ changed: ['ship'] });
    expect(outline(container.getAll('t'))).toBe('[Pay]');
  });

  test('one that finds nothing is a note', async () => {
    const result = await check({ config: app.path(app.config(withRule('{ for: ./bus#Unused, tags: [t] }'))) });
    expect(result).toMatchObject({
      problems: [],
      notes: [{ line: 2, message: expect.stringContaining('finds nothing') }],
    });
  });

  test.each([
    ['{ for: ./bsu#Handler, tags: [t] }', 'module-not-found'],
    ['{ for: ./bus#Hnadler, tags: [t] }', 'export-not-found'],
    ['{ for: ./bus#Id, tags: [t] }', 'invalid-value'],
    ['{ for: ./bus#Handler }', 'invalid-value'],
    ['{ tags: [t] }', 'invalid-value'],
    ['./bus#Handler', 'invalid-value'],
    ['{ for: ./bus#Handler, count: 2 }', 'unknown-key'],
    ['{ for: ./bus#Handler, wrap: [./bus#Onw] }', 'export-not-found'],
    ['{ for: ./bus#Urgent, wrap: [./bus#Labelled] }', 'unwired'],
  ])('%s is one problem at its line', async (rule, code) => {
    expect(await app.problems(withRule(rule))).toMatchObject([{ code, line: 2, hint: expect.any(String) }]);
  });

  test('a class whose type of that name cannot be read is not passed over in silence', async () => {
    expect(await app.problems(withRule(TAG, '  lost: ./lost#Lost'))).toMatchObject([
      { code: 'unwired', token: 'lost' },
    ]);
  });

  test('explain names the rule', async () => {
    const { stdout } = await app.cli(['explain', 'ship', '--config', app.config(withRule(TAG))]);
    expect(stdout).toMatch(/tags +t\n/);
    expect(stdout).toMatch(/rule +for \.\/bus#Handler \(config\d+\.yaml:2\)/);
  });
});
