import { expect, test } from '@jest/globals';
import { expectations, outcome, typedProject } from '../support/typed.js';

const source = `
export class Db { readonly url = ''; }
export enum Mode { Fast = 'fast' }
export class Job { constructor(readonly mode: Mode) {} }
export interface Handler { handle(): void }
export class Lyrics implements Handler { constructor(readonly key: string) {} handle() {} }
export class Logged implements Handler { constructor(readonly inner: Handler) {} handle() {} }
export class Export { constructor(readonly db: Db, readonly userId: string, readonly copies = 1) {} }
export class Upload { constructor(readonly deps: { db: Db; size: number }) {} async open() {} }
export class Reports {
  constructor(
    readonly open: (userId: string) => Export,
    readonly many: (userId: string, copies: number) => Promise<Export>,
    readonly upload: (size: number) => Promise<Upload>,
  ) {}
}
export const makeBot = (deps: { db: Db; handlers: Handler[]; lyrics?: Lyrics; port: number }): object => deps;
export class ByNumber { constructor(readonly open: (userId: number) => Export) {} }
export class ByText { constructor(readonly upload: (size: string) => Promise<Upload>) {} }
export class Impatient { constructor(readonly upload: (size: number) => Upload) {} }
export class Other { constructor(readonly open: (userId: string) => Db) {} }
`;

const right = `defaults: { autowire: true }
rules: [{ for: ./app#Handler, wrap: [./app#Logged] }]
bindings:
  db: { class: ./app#Db, scope: singleton }
  logged: { class: ./app#Lyrics, args: { key: '\${KEY}' }, when: '\${KEY}' }
  export: ./app#Export
  upload: { class: ./app#Upload, init: open }
  reports: ./app#Reports
  job: { class: ./app#Job, args: { mode: fast } }
  jobs: { value: '@make(job, mode)' }
  maker: { value: '@make(export, userId)' }
  bot: { factory: ./app#makeBot, args: { port: '\${int:PORT}' } }
`;

test('right wiring passes check --types, and its compiled module passes the compiler', async () => {
  const main = `import { createContainer } from './wiring.js';
    const { userId } = (await createContainer()).get('maker')('ada');
    export const id: string = userId;
    // @ts-expect-error: the function takes a string
    (await createContainer()).get('maker')(1);`;
  const app = typedProject({ 'app.ts': source, 'castlist.yaml': right }, 6, { exactOptionalPropertyTypes: true });
  expect((await app.check('--types')).problems).toEqual([]);
  expect((await app.cli(['compile', '--out', 'wiring.ts'])).status).toBe(0);
  expect(await app.write({ 'main.ts': main }).tsc()).toMatchObject({ status: 0, stdout: '' });
  expect(app.read('wiring.ts')).toContain('...(hasLogged ? [logged(scope)] : [])');
});

test('check --types proves what a @make takes and gives, and each member of an object', async () => {
  const config = `${right}  byNumber: ./app#ByNumber # argument 1 of ByNumber
  byText: ./app#ByText # argument 1 of ByText
  impatient: ./app#Impatient # argument 1 of Impatient
  other: { class: ./app#Other, args: ['@make(export, userId)'] } # argument 1 of Other
  wrongMember: { factory: ./app#makeBot, args: { port: eighty } } # port
`;
  const app = typedProject({ 'app.ts': source, 'castlist.yaml': config });
  expect(outcome(await app.check('--types')).problems).toEqual(expectations(config).problems);
});
