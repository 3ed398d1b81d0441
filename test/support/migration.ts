import { expect } from '@jest/globals';
import { transpile, withInversify } from '../support/inversify-versions.js';

/** Runs `castlist migrate --json`. The result has the fields of the JSON, and `reasons` by id. */
export async function migrate(app, args, env) {
  const { status, stdout, stderr } = await app.cli(['migrate', ...args, '--json'], env);
  expect(stdout || stderr.slice(0, 500)).toMatch(/^\{/);
  const result = JSON.parse(stdout);
  const reasons = Object.fromEntries((result.left ?? []).map(({ id, reason }) => [id, reason]));
  return { status, stdout, stderr, reasons, problems: undefined, ...result };
}

/** Runs a module within the application, and gives what it exports as `result`. */
export async function evaluate(app, code, env) {
  app.write({
    'probe.js': `import { createContainer } from 'castlist';\n${code}\nconsole.log(JSON.stringify(result));`,
  });
  const { stdout, stderr } = await app.node(['probe.js'], env);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

/** A config without the comments at its top. */
export const bodyOf = (text) => text.replace(/^(#.*\n)+\n/, '');

/** What is spelt differently before and after version 7, under the later names. */
const compatibility = (version) =>
  parseInt(version) < 7
    ? `export const moduleOf = (load) => new ContainerModule((bind) => load(bind));
       export const named = (binding, name) => binding.whenTargetNamed(name);
       export const tagged = (binding, key, value) => binding.whenTargetTagged(key, value);
       export const within = (binding, id) => binding.whenInjectedInto(id);
       export const below = (binding, id) => binding.whenAnyAncestorIs(id);
       export const childOf = (parent) => parent.createChild();
       export const autobinding = { autoBindInjectable: true };`
    : `export const moduleOf = (load) => new ContainerModule(({ bind }) => load(bind));
       export const named = (binding, name) => binding.whenNamed(name);
       export const tagged = (binding, key, value) => binding.whenTagged(key, value);
       export const within = (binding, id) => binding.whenParentIs(id);
       export const below = (binding, id) => binding.whenAnyAncestorIs(id);
       export const childOf = (parent) => new Container({ parent });
       export const autobinding = { autobind: true };`;

/** An application on a version of inversify. `CONTEXT.get` in its code is that version's way to ask a context. */
export function inversifyApp(version, modules) {
  const head = `import 'reflect-metadata';
    import { Container, inject, injectable, multiInject, named, optional, postConstruct, tagged } from 'inversify';
    import * as on from '../compatibility.js';\n`;
  const context = parseInt(version) < 7 ? 'context.container' : 'context';
  const built = Object.entries(modules).map(([name, code]) => [
    `src/${name}.js`,
    transpile(head + code.replaceAll('CONTEXT', context)),
  ]);
  const imports = `import { Container, ContainerModule } from 'inversify';\n`;
  return withInversify(version, { 'compatibility.js': imports + compatibility(version), ...Object.fromEntries(built) });
}

/** An application all of which can be moved. Each constructor leaves a mark in `built.txt`. */
export const ARMOURY = {
  types: `export const TYPES = { Db: Symbol('Db'), Plugin: Symbol('Plugin'), Clock: Symbol.for('Clock') };`,
  settings: `export const settings = { retries: 3 };`,
  services: `
    import { appendFileSync } from 'node:fs';
    import { TYPES } from './types.js';
    const mark = (it) => appendFileSync('built.txt', it.constructor.name + '\\n');
    @injectable() export class Db {
      constructor(@inject('settings') readonly settings, @inject('port') readonly port) { mark(this); }
      @postConstruct() open() { this.isOpen = true; }
    }
    @injectable() export class SystemClock { constructor() { mark(this); } }
    @injectable() export class Audit { constructor(@inject(TYPES.Db) readonly db) { mark(this); } }
    @injectable() export class Metrics { constructor() { mark(this); } }
    @injectable() export class Katana { constructor() { mark(this); } }
    @injectable() export class Shuriken { constructor() { mark(this); } }
    @injectable() export class Ninja {
      @inject(TYPES.Clock) clock;
      constructor(
        @inject('weapon') @named('heavy') readonly heavy,
        @inject('weapon') @named('light') readonly light,
        @multiInject(TYPES.Plugin) readonly plugins,
        @inject('store<Order>') readonly store,
        @inject('log') @optional() readonly log,
      ) { mark(this); }
    }`,
  container: `
    import { Audit, Db, Katana, Metrics, Ninja, Shuriken, SystemClock } from './services.js';
    import { settings } from './settings.js';
    import { TYPES } from './types.js';
    export const storage = on.moduleOf((bind) => {
      bind('settings').toConstantValue(settings);
      bind('port').toConstantValue(5432);
      bind(TYPES.Db).to(Db).inSingletonScope();
      bind('store<Order>').toService(TYPES.Db);
    });
    export const plugins = on.moduleOf((bind) => {
      bind(TYPES.Plugin).to(Metrics).inSingletonScope();
      bind(TYPES.Plugin).to(Audit).inSingletonScope();
    });
    export const container = new Container();
    await container.load(storage, plugins);
    container.bind(TYPES.Clock).to(SystemClock).inSingletonScope();
    on.named(container.bind('weapon').to(Katana).inSingletonScope(), 'heavy');
    on.named(container.bind('weapon').to(Shuriken), 'light');
    container.bind(Ninja).toSelf();`,
};

/** Code that gives the classes, fields and sharing of an object graph as data. */
export const SHAPE = `
  const shape = (it, seen = new Map()) => {
    if (typeof it !== 'object' || !it) return typeof it === 'function' ? 'function' : it;
    if (seen.has(it)) return '#' + seen.get(it);
    seen.set(it, seen.size);
    return [it.constructor.name, ...Object.entries(it).filter(([, value]) => value != null).map(([key, value]) => [key, shape(value, seen)])];
  };`;
