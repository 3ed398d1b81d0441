import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@jest/globals';
import { project, repository } from '../support/project.js';

const installed = (name) => join(repository, 'test/compilers/node_modules', name);

export const compilers = {
  4: installed('typescript-4'),
  5: installed('typescript-5'),
  6: join(repository, 'node_modules/typescript'),
  7: installed('typescript-7'),
};

export const strictest = join(repository, 'node_modules/@tsconfig/strictest/tsconfig.json');

const strict = {
  strict: true,
  target: 'es2022',
  // Reading the types of the DOM would be half of each check.
  lib: ['es2022'],
  module: 'nodenext',
  noEmit: true,
  skipLibCheck: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  experimentalDecorators: true,
  types: [],
};

/** A strict TypeScript application with castlist, pg and one version of TypeScript. */
export function typedProject(files, version = 6, compilerOptions = {}) {
  const app = project({ 'tsconfig.json': { compilerOptions: { ...strict, ...compilerOptions } }, ...files });
  app.link('castlist', 'pg', '@types/pg');
  symlinkSync(compilers[version], app.path('node_modules/typescript'), 'junction');
  return Object.assign(app, {
    tsc: () => app.node(['node_modules/typescript/bin/tsc', '--pretty', 'false']),
    check: async (...flags) => JSON.parse((await app.cli(['check', '--json', ...flags])).stdout),
  });
}

/**
 * What a config's comments say to expect. A line with a problem ends in its code, unless that is type-mismatch, and
 * then words of its message and hint. A line with a note ends in [note] and words of it.
 */
export function expectations(config) {
  const all = config.split('\n').flatMap((text, index) => {
    const [, code = 'type-mismatch', words] = /\S # (?:\[(.*?)\] )?(.*)/.exec(text) ?? [];
    return words ? { line: index + 1, code, text: expect.stringContaining(words) } : [];
  });
  return { problems: all.filter(({ code }) => code !== 'note'), notes: all.filter(({ code }) => code === 'note') };
}

/** The result of a check in the shape of `expectations`. */
export const outcome = ({ problems, notes }) => ({
  problems: problems.map(({ line, code, message, hint }) => ({ line, code, text: `${message}. ${hint}` })),
  notes: notes.map(({ line, message }) => ({ line, code: 'note', text: message })),
});

/** Classes and functions of many shapes, for right and wrong wiring. */
export const farm = `
export interface Actor { display(): string }
export interface Store<T> { read(): T | undefined }
export interface Options { size: number; mode?: 'fast' | 'slow'; tags?: string[] }
export enum Level { Debug = 'debug', Info = 'info' }
export class Horse implements Actor { display() { return 'horse'; } }
export class Rock { weight = 1; }
export abstract class Animal implements Actor { abstract display(): string; }
export class Hidden { private constructor() {} static make() { return new Hidden(); } }
export class Guarded { protected constructor() {} }
export class Rider { constructor(readonly mount: Actor) {} }
export class Maybe { constructor(readonly mount?: Actor) {} }
export class Herd { constructor(readonly actors: Actor[]) {} }
export class Caller { constructor(readonly find: (name: string) => Actor) {} }
export class Waiter { constructor(readonly get: () => Actor) {} }
export class Server { constructor(readonly port: number, readonly host: string, readonly secure = false) {} }
export class Tuned { constructor(readonly options: Options) {} }
export class Logger { constructor(readonly level: Level) {} }
export class Memory<T> implements Store<T> { value?: T; read() { return this.value; } }
export class Names { constructor(readonly store: Store<string>, readonly memory: Memory<number>) {} }
export class Either {
  constructor(id: number);
  constructor(name: string, age: number);
  constructor(readonly first: string | number, readonly age?: number) {}
}
export class Barn {
  name = '';
  mount?: Actor;
  readonly built: number = 1;
  private secret = '';
  set doors(count: number) { this.name = this.secret + count; }
  async open() {}
  close() {}
  paint(colour: string) { return colour; }
  horse(name: string): Actor { return { display: () => name }; }
  async rock() { return new Rock(); }
}
export class Loud implements Actor { constructor(readonly inner: Actor) {} display() { return this.inner.display(); } }
export class Crate { constructor(readonly inner: Actor) {} }
export class Polish implements Actor { constructor(readonly inner: Rock) {} display() { return ''; } }
export namespace Ranch { export class Hand { constructor(readonly age: number) {} } }
export const makeHorse = (speed: number): Actor => ({ display: () => String(speed) });
export const makeRock = () => new Rock();
export const awaitHorse = async () => new Horse();
export const awaitRock = async () => new Rock();
export const makeNothing = () => {};
export const makeMemory = <T>() => new Memory<T>();
export const boxed = (inner: Actor) => ({ inner });
export const version = 1;
export const limits = { port: 80, host: 'a', retry: { ms: 5 } };
export class Settings { retry = { delay: 5 }; hosts = ['a']; tls?: { key: string }; protected pin = 1; }
export class Patient { constructor(readonly mount: Promise<Actor>) {} }
export class Breeder { constructor(readonly type: new () => Actor) {} }
export class Stall { mount: Actor = new Horse(); }
export interface Order { total: number }
export interface User { name: string }
export type Orders = Store<Order>;
export class Seeded<T> implements Store<T> { constructor(private first: T) {} read() { return this.first; } }
export class Users { constructor(readonly store: Store<User>) {} }
export class Till { constructor(readonly store: Store<Order>, readonly memory?: Memory<Order>) {} }
export const makeUnknown = () => new Memory<unknown>();
export const first = (_get: () => Rock) => new Horse();
export const second = (_horse: Horse) => new Rock();
class Key { teeth = 1; }
export class Lock { constructor(readonly key: Key) {} }
export class Levels { constructor(..._levels: Level[]) {} }
`;
