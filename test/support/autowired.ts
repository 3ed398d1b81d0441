import ts from 'typescript';
import { failure, project } from '../support/project.js';

const compilerOptions = {
  module: ts.ModuleKind.ESNext,
  target: ts.ScriptTarget.ES2022,
  strict: true,
  experimentalDecorators: true,
  useDefineForClassFields: false,
};

/** What a compiler makes of the sources: a script and a declaration file for each. Other files stay as they are. */
export function build(files, options = {}) {
  const entries = Object.entries(files).flatMap(([fileName, text]) => {
    if (!/(?<!\.d)\.ts$/.test(fileName)) return [[fileName, text]];
    const settings = { fileName, compilerOptions: { ...compilerOptions, ...options } };
    return [
      [fileName.replace(/ts$/, 'js'), ts.transpileModule(text, settings).outputText],
      [fileName.replace(/ts$/, 'd.ts'), ts.transpileDeclaration(text, settings).outputText],
    ];
  });
  return Object.fromEntries(entries);
}

/** Jest does not find a.ts for an import of a.js. */
const forJest = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      name,
      name.endsWith('.ts') ? text.replace(/(import \{[^}]*\} from '\.[^']*)\.js'/g, "$1'") : text,
    ]),
  );

/**
 * An application of which only the built output is there, unless `fromSources`. `open` takes a config's text, and
 * `imported` has the modules that have run.
 */
export function autowired(sources, fromSources = false) {
  const key = `imported ${Math.random()}`;
  const imported = (globalThis[key] = new Set());
  const marked = Object.entries(sources).map(([name, text]) => [
    name,
    /(?<!\.d)\.ts$/.test(name) ? `${text}\n(globalThis as any)['${key}']?.add('${name.slice(0, -3)}');` : text,
  ]);
  const files = Object.fromEntries(marked);
  const app = project(fromSources ? forJest(files) : build(files)).link('castlist');
  let count = 0;
  /** `config` is YAML, or files by what follows the config's name: `{ yaml, 'test.yaml' }`. */
  const write = (config) => {
    const stem = `config${++count}`;
    const texts = Object.entries(typeof config === 'string' ? { yaml: config } : config);
    app.write(Object.fromEntries(texts.map(([end, text]) => [`${stem}.${end}`, text])));
    return `${stem}.${texts[0][0]}`;
  };
  const open = (config, options = {}) => app.container({ config: write(config), ...options });
  const problems = async (config, options = {}) => (await failure(open(config, options))).problems;
  return Object.assign(app, { imported, config: write, open, problems });
}

/** A service as `Class(field, field)`, with lists in brackets. */
export function outline(it) {
  if (Array.isArray(it)) return `[${it.map(outline).join(', ')}]`;
  if (typeof it === 'function') return `() => ${outline(it())}`;
  if (typeof it !== 'object' || !it) return String(it);
  const fields = Object.values(it).map(outline).join(', ');
  return fields ? `${it.constructor.name}(${fields})` : it.constructor.name;
}
