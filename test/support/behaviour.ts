import { readFileSync } from 'node:fs';
import { afterEach, beforeAll, beforeEach, describe, expect } from '@jest/globals';
import { project } from '../support/project.js';

const parts = readFileSync(new URL('parts.js', import.meta.url), 'utf8');

/** An application that has parts.js beside `files`. */
export const application = (files) => project({ 'parts.js': parts, ...files }).link('castlist', 'inversify');

/** The ways to open a container. Each is given an application, and gives a function that opens one. */
export const ways = {
  live: async (app) => (variables) => app.container({ variables }),
  async compiled(app) {
    const [imported, read] = await Promise.all([
      app.cli(['compile', '--out', 'wiring.mjs']),
      app.cli(['compile', '--out', 'unrun.mjs', '--no-import']),
    ]);
    expect(imported).toMatchObject({ status: 0, stderr: '' });
    // Each config also holds that reading its modules gives the same wiring as importing them, decorators apart.
    if (read.status) expect(read.stderr).toContain('decorators that only running it can read');
    else expect(app.read('unrun.mjs')).toBe(app.read('wiring.mjs'));
    const { createContainer } = await import(app.path('wiring.mjs'));
    return (variables) => createContainer({ variables });
  },
};

/**
 * Runs `define` for each way. It is given an object with `open(variables)`, the `world` and the other exports of
 * parts.js, the `app`, and `container`, which is new for each test.
 */
export function describeBoth(title, files, define, variables = {}) {
  describe.each(Object.keys(ways))(`${title} (%s)`, (way) => {
    const it = { way, open: undefined, world: undefined, container: undefined };
    beforeAll(async () => {
      const app = application(files);
      const open = await ways[way](app);
      Object.assign(it, await import(app.path('parts.js')), { app, open: (more) => open({ ...variables, ...more }) });
    });
    beforeEach(async () => {
      it.world.reset();
      it.container = await it.open();
    });
    // A rejection that nobody handles then fails the test that caused it.
    afterEach(settle);
    define(it);
  });
}

/** Lets all that is not being held run to its end. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

/** The line of `text` that has `words`, counted from 1. */
export const lineOf = (text, words) => text.split('\n').findIndex((line) => line.includes(words)) + 1;

export const names = (parts) => parts.map(({ name }) => name);
