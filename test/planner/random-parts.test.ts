import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { autowired } from '../support/autowired.js';

// Each application has four levels of three tokens. A class needs only lower levels, so there is no cycle.
const [LEVELS, WIDTH] = [4, 3];
const TOKENS = Array.from({ length: LEVELS * WIDTH }, (_, index) => `t${index}`);
const levelOf = (index) => Math.floor(index / WIDTH);

const maker = fc.record({
  style: fc.constantFrom('args', 'types', 'decorators'),
  needs: fc.array(fc.record({ pick: fc.nat(), form: fc.constantFrom('one', 'one', 'other', 'optional', 'all') }), {
    maxLength: 2,
  }),
});
const rarely = fc.nat(3).map((it) => !it);
const binding = fc.record({
  cases: fc.array(maker, { minLength: 2, maxLength: 2 }),
  isSelect: rarely,
  hasWhen: rarely,
  isLazy: rarely,
  isWrapped: rarely,
  isOn: fc.boolean(),
  selected: fc.constantFrom('A', 'B'),
});
const application = fc.record({
  bindings: fc.array(binding, { minLength: TOKENS.length, maxLength: TOKENS.length }),
  only: fc.subarray([...TOKENS.slice(WIDTH), '@all(level1)', '@all(level2)'], { minLength: 1, maxLength: 2 }),
});

/** The ways to ask for the token `index`: as an argument, by a type, and by a decorator. */
const FORMS = {
  one: (index) => [`@t${index}`, `: Base${index}`, `@inject('t${index}')`],
  other: (index) => [`@later(t${index})`, `: () => Base${index}`, `@inject(Base${index})`],
  optional: (index) => [`@optional(t${index})`, `: Base${index} | undefined`, `@inject('t${index}') @optional()`],
  all: (index, level = levelOf(index)) => [`@all(level${level})`, `: Level${level}[]`, `@multiInject('level${level}')`],
};

function write(bindings) {
  const bases = TOKENS.map((_, index) => `Base${index}`);
  const levels = Array.from({ length: LEVELS }, (_, level) => `Level${level}`);
  const sources = {
    'bases.ts': [
      ...levels.map((name) => `export abstract class ${name} {}`),
      ...bases.map((name, index) => `export abstract class ${name} extends Level${levelOf(index)} {}`),
    ].join('\n'),
    'wrapper.ts': 'export class Wrapper { given: unknown[]; constructor(inner: unknown) { this.given = [inner]; } }',
  };
  const caseOf = (index, letter, { style, needs }) => {
    const asked = (levelOf(index) ? needs : []).map(({ pick, form }) => {
      const target = pick % (levelOf(index) * WIDTH);
      const { hasWhen, isLazy } = bindings[target];
      // The whole wiring, too, knows a lazy class by its own name only, and cannot give it through a plain function.
      return FORMS[hasWhen && form !== 'all' ? 'optional' : isLazy && form === 'other' ? 'one' : form](target);
    });
    const parameters = asked.map(([, type, decorator], at) =>
      style === 'types' ? `p${at}${type}` : `${style === 'decorators' ? decorator : ''} p${at}: unknown`,
    );
    const name = `t${index}${letter}`;
    sources[`${name}.ts`] = `import { inject, multiInject, optional } from 'inversify';
      import { ${[...bases, ...levels]} } from './bases.js';
      export class ${name} extends Base${index} {
        given: unknown[];
        constructor(${parameters}) { super(); this.given = [${asked.map((_, at) => `p${at}`)}]; }
      }`;
    return { class: `./${name}#${name}`, ...(style === 'args' && { args: asked.map(([arg]) => arg) }) };
  };
  const entries = bindings.map(({ cases: [a, b], isSelect, hasWhen, isLazy, isWrapped }, index) => {
    const cases = { A: caseOf(index, 'A', a), B: caseOf(index, 'B', b) };
    return {
      ...(isSelect ? { select: `\${CASE${index}}`, cases } : cases.A),
      ...(hasWhen && { when: `\${ON${index}}` }),
      ...(isWrapped && { wrap: [{ class: './wrapper#Wrapper', args: ['@inner'] }] }),
      lazy: isLazy,
      tags: [`level${levelOf(index)}`],
    };
  });
  const config = {
    defaults: { autowire: true, scope: 'singleton' },
    bindings: Object.fromEntries(entries.map((it, index) => [TOKENS[index], it])),
  };
  return { sources, config: { json: JSON.stringify(config, null, 2) } };
}

/** An object with all that it was given, as data. The names of its classes are added to `classes`. */
async function wiringOf(value, classes) {
  if (typeof value === 'function') return { later: await wiringOf(await value(), classes) };
  if (Array.isArray(value)) return Promise.all(value.map((it) => wiringOf(it, classes)));
  if (!value) return value;
  classes.add(value.constructor.name);
  return { [value.constructor.name]: await wiringOf(value.given, classes) };
}

/** The wiring of the entries and of each token that is held, and the classes that the entries lead to. */
async function survey(container, only, tokens) {
  // A function gives a lazy service, or one that needs it, only once that is built.
  for (const token of tokens) await container.getAsync(token);
  const get = (entry) =>
    entry.startsWith('@')
      ? container.getAllAsync(entry.slice(5, -1))
      : container.has(entry) && container.getAsync(entry);
  const classes = new Set();
  const entries = await wiringOf(await Promise.all(only.map(get)), classes);
  const each = await wiringOf(await Promise.all(tokens.map(get)), new Set());
  return { entries, each, classes: [...classes].filter((it) => it !== 'Wrapper').sort() };
}

const SEEDS = Array.from({ length: 12 }, (_, seed) => seed + 1);

test.each(SEEDS)(
  'each object of a part is wired as in the whole, and nothing else is there (seed %i)',
  async (seed) => {
    const [{ bindings, only }] = fc.sample(application, { seed, numRuns: 1, unbiased: true });
    const { sources, config: text } = write(bindings);
    const app = autowired(sources).link('inversify');
    const config = app.config(text);
    const variables = Object.fromEntries(
      bindings.flatMap(({ selected, isOn }, index) => [
        [`CASE${index}`, selected],
        [`ON${index}`, isOn ? 'on' : ''],
      ]),
    );

    const part = await app.container({ config, variables, only });
    const held = TOKENS.filter((token) => part.has(token));
    const ofPart = await survey(part, only, held);
    expect([...app.imported].filter((it) => /^t\d/.test(it)).sort()).toEqual(ofPart.classes);
    expect(held.toSorted()).toEqual(ofPart.classes.map((name) => name.slice(0, -1)).sort());

    const whole = await app.container({ config, variables });
    expect(ofPart).toEqual(await survey(whole, only, held));

    if (seed % 3) return;
    const flags = only.flatMap((it) => ['--only', it]);
    expect(await app.cli(['compile', '--config', config, '--out', 'part.mjs', ...flags])).toMatchObject({ status: 0 });
    const compiled = await (await import(app.path('part.mjs'))).createContainer({ variables });
    expect(TOKENS.filter((token) => compiled.has(token))).toEqual(held);
    expect(await survey(compiled, only, held)).toEqual(ofPart);
  },
);
