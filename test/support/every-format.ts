import { beforeAll, describe, expect } from '@jest/globals';
import { parse } from 'yaml';
import { autowired } from '../support/autowired.js';
import { formats } from '../support/formats.js';

/**
 * Runs `define` for one config, written in YAML, in each of the three formats, live and compiled. `sources` are
 * TypeScript files. `define` is given an object with `open(variables)`, the `app` and the `config` file's name.
 */
export function describeEveryFormat(title, sources, yaml, define) {
  const cases = Object.keys(formats).flatMap((format) => ['live', 'compiled'].map((way) => [format, way]));
  describe.each(cases)(`${title} (%s, %s)`, (format, way) => {
    const it = { way };
    beforeAll(async () => {
      const app = autowired(sources);
      const config = app.config({ [format]: format === 'yaml' ? yaml : formats[format](parse(yaml)) });
      Object.assign(it, { app, config, open: (variables = {}) => app.container({ config, variables }) });
      if (way === 'live') return;
      const result = await app.cli(['compile', '--config', config, '--out', 'wiring.mjs']);
      expect(result).toMatchObject({ status: 0, stderr: '' });
      const { createContainer } = await import(app.path('wiring.mjs'));
      it.open = (variables = {}) => createContainer({ variables });
    });
    define(it);
  });
}
