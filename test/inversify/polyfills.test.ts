import { expect, test } from '@jest/globals';
import { project } from '../support/project.js';

/** A small polyfill that takes over when it is loaded, and has no getOwnMetadataKeys, as is so with `@abraham/reflection`. */
const polyfill = `
const store = new WeakMap();
export const getOwnMetadata = (key, target) => store.get(target)?.get(key);
Object.assign(Reflect, {
  defineMetadata: (key, value, target) => store.set(target, (store.get(target) ?? new Map()).set(key, value)),
  hasOwnMetadata: (key, target) => getOwnMetadata(key, target) !== undefined,
  getOwnMetadata,
  getMetadata: getOwnMetadata,
});`;

/** A class with the metadata that inversify 5 and 6.0 write for `@inject('db')`. They bring no polyfill of their own. */
const service = (name, imports = '') => `${imports}
export class ${name} { constructor(db) { this.db = db; } }
Reflect.defineMetadata('inversify:paramtypes', [], ${name});
Reflect.defineMetadata('inversify:tagged', { 0: [{ key: 'inject', value: 'db' }] }, ${name});
Reflect.defineMetadata('route', '/${name}', ${name});`;

const main = `
const { createContainer } = await import('castlist');
const container = await createContainer();
const early = container.get('early');
const late = await container.getAsync('late');
const exposed = container.inversify.get('db');
const { getOwnMetadata } = await import('./polyfill.js');
const isInCharge = Reflect.getOwnMetadata === getOwnMetadata;
const again = container.get('early');
console.log(early.db, late.db, again.db, exposed, Reflect.getMetadata('route', late.constructor), isInCharge);`;

test.each([
  ['before castlist', "import './polyfill.js';", false],
  ["by a later service's module", '', false],
  ["by a lazy service's module", '', true],
])('a metadata polyfill that is loaded %s is left alone', async (_, first, lazy) => {
  const app = project({
    'polyfill.js': polyfill,
    'early.js': service('Early'),
    'late.js': service('Late', "import './polyfill.js';"),
    'castlist.json': {
      bindings: { db: { value: 'db' }, early: './early#Early', late: { class: './late#Late', lazy } },
    },
    'main.js': first + main,
  }).link('castlist');
  expect(await app.node(['main.js'])).toMatchObject({ stderr: '', stdout: 'db db db db /Late true\n' });
});
