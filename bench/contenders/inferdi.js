import { asking, importClasses, lines, quoted } from './code.js';
import { hasScopes } from '../rows.js';

/** `strict: false` is its fast mode. An input is a value that each scope overrides. */
const program = (register) => (row) => ({
  setup: `
    import { Container } from '@inferdi/inferdi';
    ${importClasses(row)}
    const container = new Container({ strict: false });
    ${hasScopes(row) ? `container.registerValue('request', null);` : ''}
    ${lines(row.services, (it) => `container.${register(it)};`)}`,
  ...asking('get'),
  open: `const scope = container.createScope().override('request', request);`,
  close: 'scope.dispose()',
});

export default {
  id: 'inferdi',
  name: 'InferDI',
  package: '@inferdi/inferdi',
  setups: {
    registerClass: program(
      ({ token, type, needs, scope }) => `registerClass('${token}', ${type}, [${quoted(needs)}], '${scope}')`,
    ),
    registerFactory: program(
      ({ token, type, needs, scope }) =>
        `registerFactory('${token}', (it) => new ${type}(${needs.map((need) => `it.get('${need}')`)}), '${scope}')`,
    ),
  },
};
