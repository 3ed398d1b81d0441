// Four ways to tell the live container the same wiring of TypeScript classes.
import { reading } from './castlist.js';
import { lines, quoted } from './code.js';

const nameOf = ({ type }) => `./${type}#${type}`;

/** The scope of the first service is the default, so that no config says more than it must. */
function contender(id, name, { autowire, scan = '', keysOf, namesRoots }) {
  const program = ({ services }) => {
    const [{ scope }] = services;
    const needed = new Set(services.flatMap((it) => it.needs));
    const binding = (it) => {
      const keys = [...keysOf(it), ...(it.scope === scope ? [] : [`scope: ${it.scope}`])];
      const isNamed = keys.length || (namesRoots && !needed.has(it.token));
      return isNamed ? `  ${it.token}: { ${keys.join(', ')} }` : [];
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
  contender('scanned', 'by scan, tagged', {
    autowire: true,
    scan: `scan: [{ glob: '**/*.ts', tags: [service] }]\n`,
    keysOf: () => [],
  }),
  // The config names only what nothing else needs, and the rest is bound by need.
  contender('needed', 'by scan, as needed', {
    autowire: true,
    scan: `scan: ['**/*.ts']\n`,
    keysOf: () => [],
    namesRoots: true,
  }),
];
