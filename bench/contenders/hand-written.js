import { importClasses, isScoped, lines, unscoped } from './code.js';

function program(row) {
  const { services } = row;
  const transients = new Set(services.filter((it) => it.scope === 'transient').map((it) => it.token));
  const get = (token) => (transients.has(token) ? `${token}()` : token);
  const declare = ({ token, type, needs }) =>
    `const ${token} = ${transients.has(token) ? '() => ' : ''}new ${type}(${needs.map(get)});`;
  // Plain code needs a table only to choose by a name, or to hand every object over to be checked.
  const table = row.rotates ? services.map(({ token }) => `${token}: () => ${get(token)}`) : [];
  return {
    setup: `
      ${importClasses(row)}
      ${lines(unscoped(services), declare)}
      const makers = { ${table} };`,
    all: `[${(row.wanted ?? services).map((it) => get(it.token))}]`,
    get,
    getAny: (expression) => `makers[${expression}]()`,
    open: lines(services.filter(isScoped), declare),
    getScoped: get,
    close: 'connection.dispose()',
  };
}

export default { id: 'hand', name: 'hand-written', setups: { new: program } };
