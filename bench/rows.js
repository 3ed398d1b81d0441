// The work that is measured. A row with an `operation` repeats it in a warm process; one without is a whole process.
import * as graphs from './graphs.js';

/** `operation` writes the body of a function of `i`, in the words of one contender. */
export const rows = {
  singleton: {
    title: 'Get a singleton',
    services: graphs.singleton,
    operation: ({ get }) => `return ${get('logger')};`,
  },
  transient: {
    title: 'Build 10 transients, 3 levels',
    services: graphs.tree,
    operation: ({ get }) => `return ${get('root')};`,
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
    operation: ({ getAny }) => `return ${getAny('tokens[i % 200]')};`,
  },
  start: { title: 'Process: 200 singletons, 200 files', services: graphs.application(200), fileEach: true, runs: 3 },
  thousand: { title: 'Process: 1,000 singletons, 1 file', services: graphs.application(1000), runs: 1 },
  large: { title: 'Process: 10,000 singletons, 1 file', services: graphs.application(10_000), runs: 1 },
};

export const hasScopes = ({ services }) => services.some(({ scope }) => scope === 'scoped');
