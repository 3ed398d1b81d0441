import { describe, expect, test } from '@jest/globals';
import { matrix, matrixTest } from '../support/matrix.js';
import { typedProject } from '../support/typed.js';

const app = `
export interface Guard { allows(user: string): boolean }
export class Honest implements Guard { allows() { return true; } }
export class Forgetful { allows() { return false; } }
export class Idle implements Guard { allows() { return true; } }
export class Aliased { allows() { return true; } }
export class Unlike { allows() { return 'yes'; } }
export class Gate { constructor(readonly guards: Guard[]) {} }
export class Spread { constructor(readonly name = '', ..._guards: Guard[]) {} }
export class Composite { constructor(readonly all: readonly Guard[]) {} allows() { return 1; } }

export interface Metrics { count(name: string): void; flush?(): void }
abstract class Base { count() {} }
export class Statsd extends Base { [key: string]: unknown }
export class Meter { constructor(readonly metrics?: Metrics) {} count(_name: number) {} }
export class Lazy { constructor(readonly metrics?: () => Metrics) {} }
export const makeDial = (size = 1, metrics: Metrics | undefined = undefined) => ({ size, metrics });

export const makePanel = (deps: { guards: Guard[]; metrics?: Metrics }) => ({ deps });

export interface Options { retries?: number }
export interface Marker {}
export class Tuned { retries = 1; constructor(readonly options?: Options, readonly all: Marker[] = [], readonly any?: any, readonly then_?: () => void) {} }

export interface Store<T> { read(): T }
export type Numbers = Store<number>;
export class Memory<T> { value!: T; read() { return this.value; } }
export class Texts { constructor(readonly stores: Store<string>[]) {} }

export interface Job { kind: string }
export interface Worker<J extends Job> { work(job: J): void }
export class Printer implements Worker<Job & { kind: 'print' }> { work() {} }
export class Bus { constructor(readonly workers: Worker<Job>[]) {} }
`;

const config = `defaults: { autowire: true }
scan: [app.ts]
bindings:
  idle: { count: 0 }
  aliased: {}
  standIn: { alias: aliased, implements: ./app#Guard }
  gate: {}
  spread: {}
  meter: {}
  lazy: ./app#Lazy
  dial: { factory: ./app#makeDial }
  panel: { factory: ./app#makePanel }
  tuned: {}
  numbers: { class: ./app#Memory, implements: ./app#Numbers }
  texts: {}
  bus: {}
  settled: { class: ./app#Composite, args: { all: '@auto()' } }
  silent: { class: ./app#Lazy, args: { metrics: '@default()' } }
`;

/** For each of the audit's doubts: the binding, the tokens that it names, and the environments. */
const audited = ({ notes }) =>
  notes.flatMap(({ token, message, env }) => {
    const named = /would also accept (.*?) as /.exec(message)?.[1];
    return named ? `${token}: ${named.match(/(?<=")\w+(?=")/g).join(' ')} in ${env}` : [];
  });

describe.each(matrix([4, 5, 6, 7], [6]))('under TypeScript %i, the audit', (version) => {
  test('doubts a class that would fit a list or a parameter that was left out, and nothing else', async () => {
    const result = await typedProject({ 'app.ts': app, 'castlist.yaml': config }, version).check('--types');
    expect(result.problems).toEqual([]);
    expect(audited(result).sort()).toEqual([
      'dial: statsd in base',
      'gate: forgetful in base',
      'lazy: statsd in base',
      'meter: statsd in base',
      'panel: forgetful in base',
      'panel: statsd in base',
      'spread: forgetful in base',
    ]);
    // Autowiring doubts this list without the compiler.
    expect(result.notes.filter(({ token }) => token === 'bus')).toHaveLength(1);
    expect(result.notes.find(({ token }) => token === 'gate').message).toMatch(/guards.*honest.*forgetful.*@auto\(\)/s);
  });

  test('asks in each environment about the classes of that one, however many there are', async () => {
    const many = Array.from({ length: 300 }, (_, index) => `export class Filler${index} { allows = ${index}; }`);
    const files = {
      'app.ts': `${many.join('\n')}
        export interface Guard { allows(): boolean; name: string }
        export class Gate { constructor(readonly guards: Guard[]) {} }
        export class Last { name = ''; allows() { return true; } }`,
      'fake.ts': `export const makeFake = () => ({ name: '', allows: () => true });`,
      'castlist.yaml': 'defaults: { autowire: true }\nscan: [app.ts]\nbindings: { gate: {} }',
      'castlist.bare.yaml': 'bindings: { last: { remove: true } }',
      'castlist.faked.yaml': 'bindings: { fake: { factory: ./fake#makeFake } }',
    };
    const result = await typedProject(files, version).check('--types');
    expect(audited(result)).toEqual(['gate: last in base', 'gate: fake last in faked']);
  });
});

test("the audit's doubts need --types, and fail the check only in strict mode", async () => {
  const project = typedProject({
    'app.ts': app,
    'castlist.yaml': 'defaults: { autowire: true }\nscan: [app.ts]\nbindings: { meter: {} }',
  });
  expect(await project.cli(['check', '--strict'])).toMatchObject({ status: 0 });
  expect(await project.cli(['check', '--types'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('statsd'),
  });
  project.write({ 'castlist.yaml': `strict: true\n${project.read('castlist.yaml')}` });
  expect(await project.cli(['check', '--types'])).toMatchObject({ status: 1 });
});

matrixTest('a doubt about very many classes names a few of them', async () => {
  const many = Array.from({ length: 150 }, (_, index) => `export class Check${index} { allows() { return true; } }`);
  const files = {
    'app.ts': `${many.join('\n')}\nexport class Gate { constructor(readonly guards: Guard[]) {} }\ninterface Guard { allows(): boolean }`,
    'castlist.yaml': 'defaults: { autowire: true }\nscan: [app.ts]\nbindings: { gate: {} }',
  };
  const { notes } = await typedProject(files).check('--types');
  expect(notes).toMatchObject([{ message: expect.stringMatching(/accept ("check\d+",? ){12}and more as Guard/) }]);
});

test('a parameter whose types are too deep for the compiler to compare gets a note', async () => {
  const files = {
    'app.ts': `type Endless<T> = T extends unknown ? Endless<[T]> : never;
      export interface Box<T> { read(): Endless<T> }
      export class Crate { read() { return 1; } }
      export class Shelf { constructor(readonly boxes: Box<1>[]) {} }`,
    'castlist.yaml': 'defaults: { autowire: true }\nscan: [app.ts]\nbindings: { shelf: {} }',
  };
  const { notes } = await typedProject(files).check('--types');
  expect(notes).toContainEqual(expect.objectContaining({ message: expect.stringContaining('too deep') }));
});
