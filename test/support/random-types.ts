/**
 * Seeded applications in which the same few types are written in many ways: through aliases, defaults, `typeof`,
 * instantiation expressions, globals and mixins. Each generic type is invariant, and no two named types have one shape, so
 * the compiler accepts a class for a parameter just where their types are the same.
 */

const TYPES = `
  export interface User { user: true }
  export class Order { order = true as const }
  export enum Kind { Fast = 'f', Slow = 's' }
  export const MAIL = 'mail';
  export const SMS = \`sms\` as const;
  export const SEVEN = 0x7;
  export const ALSO_MAIL = MAIL;
  export let changing = 'mail';
  export const NAMES = { mail: 'mail', sms: 'sms' } as const;
  export const loose = { mail: 'mail' };
  export const order = new Order();
  export class Topics { static readonly MAIL = 'mail'; static sms = 'sms'; }
  export interface Table { user: User; order: Order; mail: 'mail'; maybe?: User }
  export interface Box<T = User, U = T> { box: (t: T, u: U) => [T, U] }
  export type Same<T> = T;
  export type Element<T> = T extends readonly (infer E)[] ? E : never;
  export type Maybe<T> = T | undefined;
  export type Constructor<T = {}> = new (...args: any[]) => T;
  export declare function identity<T>(value: T): T;

  export interface Queue<T = 'mail'> { queue: (item: T) => T }
  export interface Priority<T> extends Queue<T> {}
  export interface Batches<T> extends Queue<T[]> {}
  export class Repo<T = User> { repo!: (item: T) => T }
  export class Cached<T> extends Repo<T> {}
  export function makeRepo<T>(): Repo<T> { return new Repo<T>(); }
  export const inferRepo = <T>() => new Repo<T>();

  export const Timed = <B extends Constructor>(Base: B) => class extends Base { timed = true; };
  export function Named<B extends Constructor>(_name: string, Base: B) { class Mixed extends Base {} return Mixed; }
  export function Stated<B extends Constructor>(Base: B): B & Constructor<{ stated: 1 }> {
    return class extends Base { stated = 1 as const; };
  }
  export function Both<B extends Constructor>(Base: B) { const Inner = Timed(Base); return Named('both', Inner); }
  export function Either<B extends Constructor>(Base: B) { if (Base.length) return Timed(Base); return Base; }
  export const Crud = <T>() => class extends Repo<T> {};
  export function Queued<T>() { return class implements Queue<T> { queue!: (item: T) => T }; }`;

const GLOBALS = `
  interface Check<T = import('./types.js').User> { check: (item: T) => T }
  interface AuthCheck<T> extends Check<T> {}
  type MailCheck = Check<'mail'>;
  declare namespace Audit { interface Step<T> extends Check<T> {} }`;

const EXPORTS = [...TYPES.matchAll(/export (?:declare )?(\w+) (\w+)/g)]
  .map(([, kind, name]) => (/interface|type/.test(kind) || name === 'identity' ? `type ${name}` : name))
  .join(', ');

const LEAVES = {
  User: ['User', "Table['user']", "NonNullable<Table['maybe']>"],
  Order: ['Order', 'typeof order', 'InstanceType<typeof Order>', "Table['order']"],
  mail: [
    ...["'mail'", '`mail`', 'typeof MAIL', 'typeof ALSO_MAIL', 'typeof NAMES.mail', "(typeof NAMES)['mail']"],
    ...['typeof Topics.MAIL', 'Table[typeof MAIL]', "Lowercase<'MAIL'>"],
  ],
  sms: ['"sms"', 'typeof SMS', 'typeof NAMES.sms'],
  string: ['string', 'typeof changing', 'typeof loose.mail', 'typeof Topics.sms'],
  seven: ['7', '7.0', 'typeof SEVEN'],
  boolean: ['boolean', '(true | false)'],
  names: ["('mail' | 'sms')", '(typeof SMS | typeof MAIL)', '(keyof typeof NAMES)'],
  fast: ['Kind.Fast', 'typeof Kind.Fast'],
  kind: ['Kind', '(Kind.Fast | Kind.Slow)'],
};

/** The ways to write each kind of type that is made of another. */
const WRAPPERS = {
  array: [(it) => `(${it})[]`, (it) => `Array<${it}>`],
  readonlyArray: [(it) => `readonly (${it})[]`, (it) => `ReadonlyArray<${it}>`, (it) => `Readonly<(${it})[]>`],
  tuple: [(it) => `[${it}, 1]`, (it) => `[first: ${it}, second: 1]`, (it) => `[...[${it}], 1]`],
  readonlyTuple: [(it) => `readonly [${it}, 1]`, (it) => `Readonly<[${it}, 1]>`],
  optionalTuple: [(it) => `[${it}, 1?]`, (it) => `[a: ${it}, b?: 1]`],
  maybe: [(it) => `(${it}) | undefined`, (it) => `Maybe<${it}>`],
  promise: [(it) => `Promise<${it}>`],
  promiseLike: [(it) => `PromiseLike<${it}>`],
  box: [(it) => `Box<${it}>`, (it) => `Box<${it}, ${it}>`],
  shape: [(it) => `{ value: ${it} }`, (it) => `Record<'value', ${it}>`],
  takes: [(it) => `(a: ${it}) => 1`, (it) => `(b: ${it}) => 1`],
  takesNull: [(it) => `(a: (${it}) | null) => 1`],
  makes: [(it) => `new () => ${it}`, (it) => `{ new (): ${it} }`],
};

export function randomTypes(seed, size = 14) {
  let state = seed * 2654435761;
  const random = (count) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * count);
  const pick = (items) => items[random(items.length)];
  const lines = [];
  const declare = (write) => {
    const name = `T${lines.length}`;
    lines.push(`export ${write(name)};`);
    return name;
  };
  const alias = (text) => declare((name) => `type ${name} = ${text}`);

  // Few leaves and wrappers in one application, so that equal and nearly equal types often meet.
  const leaves = [pick(['User', 'mail']), pick(Object.keys(LEAVES)), pick(Object.keys(LEAVES))];
  const first = random(Object.keys(WRAPPERS).length - 1);
  const wrappers = Object.keys(WRAPPERS).slice(first, first + 2);
  function argument(depth = 0) {
    const isWrapped = depth < 2 && !random(2 + depth * 3);
    const text = isWrapped ? pick(WRAPPERS[pick(wrappers)])(argument(depth + 1)) : pick(LEAVES[pick(leaves)]);
    const disguises = [alias, (it) => `Same<${it}>`, (it) => `ReturnType<typeof identity<${it}>>`];
    return random(4) ? text : pick([...disguises, (it) => `Element<(${it})[]>`])(text);
  }

  const contracts = {
    queue: [(it) => `Queue<${it}>`, (it) => alias(`Queue<${it}>`), () => 'Queue'],
    check: [(it) => `Check<${it}>`, () => 'Check', () => 'MailCheck'],
    repo: [
      ...[(it) => `Repo<${it}>`, () => 'Repo', (it) => alias(`InstanceType<typeof Repo<${it}>>`)],
      ...[(it) => alias(`ReturnType<typeof makeRepo<${it}>>`), (it) => alias(`ReturnType<typeof inferRepo<${it}>>`)],
    ],
  };
  const subtypes = {
    queue: [(it) => `Priority<${it}>`, (it) => `Batches<${it}>`, (it) => alias(`Element<Queue<${it}>[]>`)],
    check: [(it) => `AuthCheck<${it}>`, (it) => `Audit.Step<${it}>`],
    repo: [(it) => `Cached<${it}>`],
  };
  const family = pick(Object.keys(contracts));
  const constant = (text) => declare((name) => `const ${name} = ${text}`);
  function base(depth = 0) {
    if (depth > 2 || !random(3)) {
      return pick([(it) => `Repo<${it}>`, (it) => `Cached<${it}>`, (it) => `Crud<${it}>()`])(argument());
    }
    const mixins = ['Timed(', "Named('a', ", 'Stated(', 'Both(', 'Either('].map((start) => (it) => `${start}${it})`);
    return pick([...mixins, constant])(base(depth + 1));
  }

  /** The kinds of binding. Each gives the declaration, and the key that binds it. */
  function service(name) {
    const type = () => pick([...contracts[family], ...subtypes[family]])(argument());
    const kind = random(4);
    if (kind === 0) return [`function ${name}(): ${type()} { return { made: '${name}' } as any; }`, 'factory'];
    if (kind === 1 && family === 'repo') return [`const ${name} = ${base()}`, 'class'];
    if (kind === 1 && family === 'queue') return [`class ${name} extends Queued<${argument()}>() {}`, 'class'];
    if (kind === 2 && family === 'repo') return [`class ${name} extends ${base()} {}`, 'class'];
    const contract = type();
    return [`class ${name} implements ${contract} { ${family}!: ${contract}['${family}'] }`, 'class'];
  }

  const services = Array.from({ length: size }, (_, index) => {
    const [declaration, key] = service(`S${index}`);
    lines.push(`export ${declaration};`);
    return { token: `s${index}`, name: `S${index}`, key };
  });
  const users = Array.from({ length: size }, (_, index) => {
    const type = pick(contracts[family])(argument());
    lines.push(`export class U${index} { constructor(readonly all: ${type}[]) {} }`);
    return { token: `u${index}`, name: `U${index}`, key: 'class' };
  });

  const globals = pick([GLOBALS, `export {};\ndeclare global {${GLOBALS.replace('declare ', '')}\n}`]);
  const main = `import { ${EXPORTS} } from './types.js';\n${lines.join('\n')}\n`;
  return { files: { 'src/types.ts': TYPES, 'src/globals.d.ts': globals, 'src/main.ts': main }, services, users };
}
