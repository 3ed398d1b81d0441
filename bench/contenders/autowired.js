// Three ways to tell the live container the same wiring of TypeScript classes.
import { reading } from './castlist.js';
import { lines, quoted } from './code.js';

const nameOf = ({ type }) => `./${type}#${type}`;

/** The scope of the first service is the default, so that no config says more than it must. */
function contender(id, name, { autowire, scan = '', keysOf }) {
  const program = ({ services }) => {
    const [{ scope }] = services;
    const binding = (it) => {
      const keys = [...keysOf(it), ...(it.scope === scope ? [] : [`scope: ${it.scope}`])];
      return keys.length ? `  ${it.token}: { ${keys.join(', ')} }` : [];
    };
    const bindings = lines(services.flatMap(binding), String);
    const head = `roots: [../classes]\ndefaults: { scope: ${scope}, autowire: ${autowire} }\n${scan}`;
    return reading('castlist.yaml', `${head}${bindings && `bindings:\n${bindings}\n`}`);
  };
  return { id, name, setups: { YAML: program } };
}

export const ways = [
  contender('written', 'written out', {
    autowire: false,
    keysOf: (it) => [`class: ${nameOf(it)}`, `args: [${quoted(it.needs.map((token) => `@${token}`))}]`],
  }),
  contender('listed', 'autowired, listed', { autowire: true, keysOf: (it) => [`class: ${nameOf(it)}`] }),
  // The tag has every class bound, also those that nothing needs.
  contender('scanned', 'autowired, by scan', {
    autowire: true,
    scan: `scan: [{ glob: '**/*.ts', tags: [service] }]\n`,
    keysOf: () => [],
  }),
];
