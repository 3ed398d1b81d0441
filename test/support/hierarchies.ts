import fc from 'fast-check';

const sometimes = (share) => fc.nat(99).map((it) => it < share * 100);

/** What a parameter or a property may ask for. `unbound` is left out where a version would erase a property. */
const ASKS = {
  string: `@inject('text')`,
  symbol: `@inject(Symbol.for('shared'))`,
  private: `@inject(SECRET)`,
  class: `@inject(Db)`,
  lazy: `@inject(new Lazy(() => Log))`,
  many: `@multiInject('plugin')`,
  named: `@inject('weapon') @named('light')`,
  bound: `@inject('text') @optional()`,
  unbound: `@inject('absent') @optional()`,
};

const ask = fc.constantFrom(...Object.keys(ASKS));
const hooks = (...names) => fc.subarray(names);

const level = fc.record({
  injectable: sometimes(0.85),
  parameters: fc.option(fc.array(fc.oneof(ask, fc.constantFrom('Db', 'Log')), { maxLength: 3 }), { freq: 2 }),
  last: fc.constantFrom('', '', '', 'pages = 10', 'spare: Db = new Db()', `@unmanaged() own = 'own'`),
  props: fc.dictionary(fc.constantFrom('a', 'b', 'c'), ask),
  init: hooks('open', 'warm'),
  dispose: hooks('close', 'flush'),
  overrides: hooks('open', 'close'),
  comment: sometimes(0.3),
});

/** Chains of classes, each a list from the base down. */
export const hierarchies = (seed, numRuns) =>
  fc.sample(fc.array(level, { minLength: 1, maxLength: 4 }), { seed, numRuns });

function constructorOf({ parameters, last }, name, base) {
  if (!parameters) return '';
  const list = parameters.map((it, index) => (it in ASKS ? `${ASKS[it]} p${index}: any` : `p${index}: ${it}`));
  const names = [...parameters.map((_, index) => `p${index}`), ...(/(\w+)(: Db)? =/.exec(last)?.slice(1, 2) ?? [])];
  const required = names.filter((_, index) => (parameters[index] ?? 'unbound') !== 'unbound');
  return `constructor(${[...list, last].filter(Boolean)}) {
    ${base ? `super('one', 'two', 'three');` : ''}
    if ([${required}].includes(undefined)) throw new Error('half built');
    this.${name} = [${names}];
  }`;
}

/**
 * A class, within what the manual says is the same in both: a constructor with decorators has @injectable, from
 * version 7 on a class asks for its inheritance, and version 5 has no unbound property.
 */
function classOf(it, name, base, version) {
  const isLegacy = parseInt(version) < 7;
  const most = isLegacy || version === '7.0' ? 1 : 2;
  // Version 7.0 cannot ask for the hooks of a base, so there each subclass has its own.
  const pick = (names, spare) => [...names, ...(base && version === '7.0' ? [spare] : [])].slice(0, most);
  const init = pick(it.init, 'open');
  const dispose = version === '5' ? [] : pick(it.dispose, 'close');
  const decoratorOf = (method) =>
    init.includes(method) ? '@postConstruct()' : dispose.includes(method) ? '@preDestroy()' : '';
  const methods = [...new Set([...init, ...dispose, ...it.overrides])].map(
    (method) => `${decoratorOf(method)} ${method}() { calls.push(['${name}.${method}', { ...this }]); }`,
  );
  const props = Object.entries<string>(it.props)
    .filter(([, kind]) => version !== '5' || kind !== 'unbound')
    .map(([key, kind]) => `${ASKS[kind]} ${key}: any = 'initial';`);
  const asks = it.parameters && (!isLegacy || it.parameters.some((kind) => kind in ASKS) || it.last.includes('@'));
  return `${it.injectable || asks ? '@injectable()' : ''} ${base && !isLegacy ? '@injectFromBase()' : ''}
    export class ${name} ${base ? `extends ${base}` : ''} {
      ${it.comment ? '// No constructor (it is inherited).' : ''}
      ${[...props, constructorOf(it, name, base), ...methods].join('\n')}
    }`;
}

const PRELUDE = `import * as inversify from './inversify.js';
const { inject, injectable, injectFromBase, multiInject, named, optional, postConstruct, preDestroy, unmanaged } = inversify;
const Lazy = inversify.LazyServiceIdentifier ?? inversify.LazyServiceIdentifer;
export const SECRET = Symbol('secret');
export const calls = [];
@injectable() export class Db { made = 'by whoever'; }
@injectable() export class Log {}`;

/** The module that has the chains. `H3C1` is the second class of the fourth. */
export const sourceOf = (chains, version) =>
  [
    PRELUDE,
    ...chains.flatMap((chain, number) =>
      chain.map((it, depth) => classOf(it, `H${number}C${depth}`, depth && `H${number}C${depth - 1}`, version)),
    ),
  ].join('\n');
