// The work that is measured. A row with an `operation` repeats it in a warm process; one without is a whole process.
import * as graphs from './graphs.js';

const getRoot = ({ get }) => `return ${get('root')};`;
const getEach = ({ getAny }) => `return ${getAny('tokens[i % 200]')};`;
const typed = { typed: true, fileEach: true };
const scan = { ...typed, only: ['scanned', 'needed'], inside: true, rounds: 5 };

/**
 * - `operation` writes the body of a function of `i`, in the words of one contender.
 * - `rounds` is their number, if not the usual. `runs` is how many processes a round takes the best of.
 * - `typed` classes are built from TypeScript, with declarations.
 * - `inside` leaves out Node's own start and the static imports, which would hide how a cost grows.
 * - `methods` gives each class that many, to make its module as large as an application's.
 * - `entry` is the token that castlist is given as `only`. `wanted` are the services that it reaches, and that are checked.
 * - `only` names the contenders, if not all take part.
 */
export const rows = {
  singleton: {
    title: 'Get a singleton',
    services: graphs.singleton,
    operation: ({ get }) => `return ${get('logger')};`,
  },
  transient: {
    title: 'Build 10 transients, 3 levels',
    services: graphs.tree,
    operation: getRoot,
  },
  scope: {
    title: 'Open a scope with an input, get 3 scoped',
    services: graphs.request,
    operation: ({ open, getScoped }) => `
      const request = { id: i };
      ${open}
      ${getScoped('user')};
      ${getScoped('cart')};
      return ${getScoped('handler')};`,
  },
  async: {
    title: 'Scope with async init and disposal',
    services: graphs.transaction,
    async: true,
    // Where a container cannot await an init, its user does.
    operation: ({ open, getScoped, getAsync, close }) => `
      const request = { id: i };
      ${open}
      ${getAsync ? '' : `await ${getScoped('connection')}.init();`}
      const result = ${getAsync ? `await ${getAsync('handler')}` : getScoped('handler')};
      await ${close};
      return result;`,
  },
  mix: {
    title: 'Get one of 200 different tokens',
    services: graphs.mix,
    rotates: true,
    operation: getEach,
  },
  start: {
    title: 'Process: 200 singletons and a transient, a file each, YAML',
    services: graphs.withTransient(graphs.application(200)),
    fileEach: true,
    runs: 3,
  },
  json: {
    title: 'Process: 200 singletons, a file each, JSON',
    services: graphs.application(200),
    fileEach: true,
    format: 'json',
    only: ['hand', 'live', 'awilix'],
    runs: 3,
  },
  part: {
    title: 'Process: an entry that needs 10 of 300 modules, YAML',
    ...graphs.withEntry(300),
    fileEach: true,
    methods: 8,
    only: ['hand', 'live', 'compiled'],
    runs: 3,
  },
  thousand: { title: 'Process: 1,000 singletons, 1 file, YAML', services: graphs.application(1000), rounds: 5 },
  large: { title: 'Process: 10,000 singletons, 1 file, YAML', services: graphs.application(10_000), rounds: 3 },
  autowired: { title: 'Process: 200 classes, a file each', services: graphs.application(200), ...typed, runs: 3 },
  scan200: { title: 'Create and start, 200 files', services: graphs.application(200), ...scan },
  scan2000: { title: 'Create and start, 2,000 files', services: graphs.application(2000), ...scan },
  'autowired-transient': {
    title: 'Build 10 transients, 3 levels',
    services: graphs.tree,
    ...typed,
    operation: getRoot,
  },
  'autowired-mix': {
    title: 'Get one of 200 different tokens',
    services: graphs.mix,
    ...typed,
    rotates: true,
    operation: getEach,
  },
};

export const hasScopes = ({ services }) => services.some(({ scope }) => scope === 'scoped');
