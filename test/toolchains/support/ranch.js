// One application, written for each module system and language. Its config is the same in all of them.
import { join } from 'node:path';
import { app, link } from './site.js';

const config = `roots: [src]
bindings:
  horse: ./actors#Horse
  buffalo: farm.Buffalo
  hand: actors.Ranch$Hand
  cowboy: { class: ./cowboy, lazy: true }
  dual: dual#Dual
  linked: linked#Linked
  fussy: fussy#Fussy
  events: node:events#EventEmitter
`;

const packages = {
  'node_modules/dual/package.json': { name: 'dual', exports: { import: './a.mjs', require: './b.cjs' } },
  'node_modules/dual/a.mjs': 'export class Dual {}',
  'node_modules/dual/a.d.mts': 'export class Dual {}',
  'node_modules/dual/b.cjs': 'exports.Dual = class Dual {};',
  'node_modules/dual/b.d.cts': 'export class Dual {}',
  // Hosts differ in the conditions that they set.
  'node_modules/fussy/package.json': {
    name: 'fussy',
    exports: { types: './types.d.ts', development: './dev.cjs', 'module-sync': './sync.cjs', default: './plain.cjs' },
  },
  'node_modules/fussy/types.d.ts': 'export class Fussy {}',
  ...Object.fromEntries(
    ['dev', 'sync', 'plain'].map((it) => [`node_modules/fussy/${it}.cjs`, 'exports.Fussy = class Fussy {};']),
  ),
  'workspace/linked/package.json': { name: 'linked', main: 'index.js' },
  'workspace/linked/index.js': 'exports.Linked = class Linked {};',
  'workspace/linked/index.d.ts': 'export class Linked {}',
};

const compilerOptions = {
  module: 'nodenext',
  target: 'es2022',
  strict: true,
  skipLibCheck: true,
  isolatedModules: true,
  types: ['node'],
  rootDir: 'src',
  outDir: 'dist',
  declaration: true,
  declarationMap: true,
  sourceMap: true,
};

/** The start of a folder's name that a URL would have to escape. */
export const ODD = 'my émigré 100% #1 ';

/** What `src/main` prints when each service is an instance of the class that the application itself imported. */
export const ALL_SAME = 'same: horse buffalo hand cowboy dual linked fussy events\n';

/**
 * `syntax` is that of the sources: `import` or `require`. `suffix` ends their relative imports, and `options` is the
 * code of the container's options.
 */
export function ranch({ type, language = 'ts', syntax = 'import', suffix = '.js', options = '{}', files, name }) {
  const esm = syntax === 'import';
  const take = (names, from) => (esm ? `import ${names} from '${from}';` : `const ${names} = require('${from}');`);
  const give = (name) => (esm ? `export { ${name} };` : `module.exports = { ${name} };`);
  const main = (name) => `${esm ? 'export default' : 'module.exports ='} class ${name} {}`;
  const sources = {
    actors: `class Horse { legs${language === 'ts' ? ': number' : ''} = 4; }
      class Ranch { static Hand = class Hand {}; }
      ${give('Horse, Ranch')}`,
    'farm/Buffalo': main('Buffalo'),
    cowboy: main('Cowboy'),
    compare: `${take('{ EventEmitter }', 'node:events')}
      ${take('{ createContainer }', 'castlist')}
      ${take('{ Dual }', 'dual')}
      ${take('{ Linked }', 'linked')}
      ${take('{ Fussy }', 'fussy')}
      ${take('{ Horse, Ranch }', `./actors${suffix}`)}
      ${take('Cowboy', `./cowboy${suffix}`)}
      ${take('Buffalo', `./farm/Buffalo${suffix}`)}
      async function compare() {
        const container = await createContainer(${options});
        const classes = { horse: Horse, buffalo: Buffalo, hand: Ranch.Hand, cowboy: Cowboy, dual: Dual, linked: Linked, fussy: Fussy, events: EventEmitter };
        let same = 'same:';
        for (const [name, type] of Object.entries(classes)) {
          if ((await container.getAsync(name)) instanceof type) same += ' ' + name;
        }
        return same;
      }
      ${give('compare')}`,
    main: `${take('{ compare }', `./compare${suffix}`)}
      compare().then(console.log);`,
  };
  const folder = app(
    {
      'castlist.yaml': config,
      'package.json': { type },
      ...(language === 'ts' && { 'tsconfig.json': { compilerOptions, include: ['src'] } }),
      ...Object.fromEntries(Object.entries(sources).map(([path, text]) => [`src/${path}.${language}`, text])),
      ...packages,
      ...files,
    },
    name,
  );
  link(join(folder, 'workspace/linked'), join(folder, 'node_modules/linked'));
  return folder;
}
