import { hasScopes } from '../rows.js';
import { asking, lines, moduleOf } from './code.js';

function bindings(row) {
  const entries = row.services.map((it) => [
    it.token,
    {
      class: `./${moduleOf(row, it).slice(3)}.js#${it.type}`,
      scope: it.scope,
      ...(it.needs.length && { args: it.needs.map((token) => `@${token}`) }),
      ...(it.resource && { init: 'init', dispose: 'dispose' }),
    },
  ]);
  return hasScopes(row) ? [['request', { input: true }], ...entries] : entries;
}

const formats = {
  yaml: (entries) => {
    const field = ([key, value]) => `    ${key}: ${Array.isArray(value) ? JSON.stringify(value) : value}`;
    const binding = ([token, fields]) => `  ${token}:\n${lines(Object.entries(fields), field)}`;
    return `roots: [..]\nbindings:\n${lines(entries, binding)}\n`;
  },
  json: (entries) => JSON.stringify({ roots: ['..'], bindings: Object.fromEntries(entries) }, null, 2),
};

const program = (file, config, from, options) => ({
  files: { [file]: config },
  setup: `
    import { createContainer } from '${from}';
    const container = await createContainer(${options});
    await container.start();`,
  ...asking('get'),
  open: 'const scope = container.createScope({ request });',
  getAsync: (token) => `scope.getAsync('${token}')`,
  close: 'scope.dispose()',
});

/** The live container over one config file. With `entry`, it holds only what that token reaches. */
export const reading = (file, config, entry) =>
  program(file, config, 'castlist', JSON.stringify({ config: file, only: entry && [entry] }));

/** A row has one format, so that no figure is that of a quicker format than its title says. */
const inFormat = (format) => (row) =>
  format === (row.format ?? 'yaml')
    ? reading(`castlist.${format}`, formats[format](bindings(row)), row.entry)
    : undefined;

export const live = {
  id: 'live',
  name: 'castlist live',
  setups: { YAML: inFormat('yaml'), JSON: inFormat('json') },
};

export const compiled = {
  id: 'compiled',
  name: 'castlist compiled',
  setups: {
    compile: (row) => ({
      ...program('castlist.yaml', formats.yaml(bindings(row)), './wiring.js', ''),
      command: ['compile', '--out', 'wiring.js', ...(row.entry ? ['--only', row.entry] : [])],
    }),
  },
};
