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
  properties: (entries) => {
    const field = (key, value) =>
      Array.isArray(value) ? lines(value, (it, i) => `${key}[${i}] = ${it}`) : `${key} = ${value}`;
    const binding = ([token, fields]) => lines(Object.entries(fields), ([key, it]) => field(`${token}.${key}`, it));
    return `castlist.roots = ..\n${lines(entries, binding)}\n`;
  },
};

const program = (format, from, options) => (row) => ({
  files: { [`castlist.${format}`]: formats[format](bindings(row)) },
  setup: `
    import { createContainer } from '${from}';
    const container = await createContainer(${options});
    await container.start();`,
  ...asking('get'),
  open: 'const scope = container.createScope({ request });',
  getAsync: (token) => `scope.getAsync('${token}')`,
  close: 'scope.dispose()',
});

const reading = (format) => program(format, 'castlist', `{ config: 'castlist.${format}' }`);
/** The format matters only to start-up. */
const atStart = (setup) => (row) => (row.operation ? undefined : setup(row));

/** The live container imports inversify only if it has a transient. This shows what that adds. */
function withTransient(row) {
  const extra = { ...row.services[0], token: 'extra', scope: 'transient' };
  return row.fileEach ? reading('json')({ ...row, services: [...row.services, extra] }) : undefined;
}

export const live = {
  id: 'live',
  name: 'castlist live',
  setups: {
    YAML: reading('yaml'),
    JSON: atStart(reading('json')),
    properties: atStart(reading('properties')),
    'JSON, and a transient': withTransient,
  },
};

export const compiled = {
  id: 'compiled',
  name: 'castlist compiled',
  setups: {
    compile: (row) => ({ ...program('yaml', './wiring.js', '')(row), command: ['compile', '--out', 'wiring.js'] }),
  },
};
