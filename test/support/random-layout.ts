import fc from 'fast-check';

// Makes project layouts in which most imports could mean several files, so that only the compiler's rules decide.

const CONDITIONS = ['types', 'node', 'browser', 'source', 'import', 'require', 'types@>=5', 'types@<4', 'default'];
const RANGES = ['*', '>=4.2', '<4', '<=99', '>=3 <5', '>=5.0 <99', '>99 || 6.x'];
const RESOLUTIONS = [
  { module: 'nodenext' },
  { module: 'node16' },
  { module: 'preserve' },
  { module: 'esnext', moduleResolution: 'bundler' },
  { module: 'esnext', moduleResolution: 'bundler', resolvePackageJsonExports: false },
  { module: 'commonjs', moduleResolution: 'bundler' },
  { module: 'commonjs', moduleResolution: 'node10' },
  {},
];

/** `files` to write, `links` from node_modules to workspaces, and the `importers` that each import all `specifiers`. */
export function randomLayout(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 2000 });
  const below = (count) => numbers.pop() % count;
  const pick = (items) => items[below(items.length)];
  const some = (items) =>
    items
      .filter(() => below(3))
      .map((it) => [below(99), it])
      .sort((a, b) => a[0] - b[0])
      .map(([, it]) => it);
  const maybe = (value) => (below(3) ? value : undefined);

  const files = {};
  const declare = (...names) => names.forEach((name) => (files[name] = 'export interface Thing {}'));
  /** Some of the files that a path with no extension may mean. */
  const forms = (stem) =>
    declare(...some(['.ts', '.tsx', '.d.ts', '.ios.ts', '/index.ts', '/index.ios.ts'].map((it) => stem + it)));

  /** A tree of conditions, of whose targets some do not exist. */
  const conditional = (folder, stem, extension, depth = 0) => {
    if (depth && (depth > 1 || below(4))) {
      if (below(6)) declare(`${folder}/${stem.replace('*', 'one')}${extension}`);
      return `./${stem}${extension === '.ts' && below(2) ? '.ts' : '.js'}`;
    }
    const keys = some(CONDITIONS);
    return Object.fromEntries(
      keys.map((key, index) => [key, conditional(folder, `${stem}-${index}`, extension, depth + 1)]),
    );
  };

  const addPackage = (folder, name, extension) => {
    const tables = some(RANGES).map((range, index) => {
      declare(
        ...['index', 'main', 'typed', 'sub', 'deep/one', 'exact'].map((it) => `${folder}/v${index}/${it}${extension}`),
      );
      return [
        range,
        Object.fromEntries(
          some([
            ['*', [`v${index}/*`]],
            ['deep/*', [`v${index}/sub`]],
            ['sub', [`v${index}/exact`]],
          ]),
        ),
      ];
    });
    declare(...['index', 'main', 'typed', 'sub', 'deep/one'].map((it) => `${folder}/${it}${extension}`));
    files[`${folder}/package.json`] = {
      name,
      type: pick(['module', 'commonjs']),
      main: maybe('main.js'),
      types: maybe(`typed${extension}`),
      typesVersions: below(2) ? Object.fromEntries(tables) : undefined,
      exports: maybe({
        '.': conditional(folder, 'out/root', extension),
        './sub': conditional(folder, 'out/sub', extension),
        './deep/*': conditional(folder, 'out/*', extension),
      }),
    };
  };
  addPackage('node_modules/kit', 'kit', '.d.ts');
  addPackage('libs/core', '@shop/core', '.ts');

  const options = (toApp) => ({
    ...pick(RESOLUTIONS),
    baseUrl: below(2) ? toApp : undefined,
    paths: maybe(
      Object.fromEntries(
        some(['@/*', '@/deep/*', 'exact', 'kit/sub']).map((pattern) => [
          pattern,
          [...some(['lib', 'generated']), 'src'].map((it) => `./${it}/${pattern.includes('*') ? '*' : 'db'}`),
        ]),
      ),
    ),
    rootDirs: maybe(some(['src', 'generated', 'lib']).map((it) => `${toApp}/${it}`)),
    moduleSuffixes: pick([undefined, undefined, ['.ios', ''], ['', '.ios']]),
    customConditions: maybe(some(['browser', 'source'])),
  });
  const include = ['src', '../shared'];
  const references = [{ path: './tsconfig.tools.json' }, { path: './tsconfig.app.json' }];
  const shape = pick(['plain', 'extends', 'solution', 'root with references']);
  if (shape === 'plain') files['app/tsconfig.json'] = { compilerOptions: options('.'), include };
  if (shape === 'extends') {
    files['app/tsconfig.base.json'] = { compilerOptions: options('.') };
    files['app/tsconfig.json'] = { extends: './tsconfig.base.json', include };
  }
  if (shape === 'solution') files['app/tsconfig.json'] = { files: [], references };
  if (shape === 'root with references') files['app/tsconfig.json'] = { compilerOptions: options('.'), references };
  if (files['app/tsconfig.json'].references) {
    files['app/tsconfig.tools.json'] = { compilerOptions: options('.'), include: ['tools'] };
    files['app/tsconfig.app.json'] = { compilerOptions: options('.'), include };
  }

  for (const folder of ['src', 'lib', 'generated'])
    for (const stem of ['db', 'deep/db', 'view']) forms(`app/${folder}/${stem}`);
  files['app/package.json'] = {
    name: 'app',
    type: pick(['module', 'commonjs']),
    exports: { './self': conditional('app', 'src/self', '.ts') },
    imports: {
      '#store': conditional('app', 'src/store', '.ts'),
      '#parts/*': conditional('app', 'src/parts/*', '.ts'),
      '#kit': 'kit',
    },
  };

  const specifiers = [
    ...['./db', './view', './deep/db', '@/db', '@/deep/db', 'lib/view'].flatMap((it) => [it, `${it}.js`]),
    ...['kit', '@shop/core'].flatMap((it) => [it, `${it}/sub`, `${it}/deep/one`]),
    ...['./db/', 'exact', '#store', '#parts/one', '#kit', 'app/self'],
  ];
  const importers = ['app/src/a.ts', 'app/src/b.cts', 'app/src/c.mts', 'app/tools/d.ts', 'shared/e.ts'];
  const parameters = specifiers.map((it, index) => `p${index}: import('${it}').Thing`);
  for (const it of importers) files[it] = `export class Importer { constructor(${parameters.join(', ')}) {} }`;
  return { files, links: { 'node_modules/@shop/core': 'libs/core' }, importers, specifiers };
}
