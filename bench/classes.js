// Writes the classes of a row into `classes/`, where every contender finds them.
import { join } from 'node:path';
import { lines } from './contenders/code.js';
import { node, write } from './workspace.js';

const TSC = join(import.meta.dirname, 'node_modules/typescript7/bin/tsc');

function scriptOf({ type, needs, resource }) {
  const lifecycle = `async init() { this.opened++; }\nasync dispose() { this.closed++; }`;
  return `export class ${type} {
    constructor(${needs}) {
      ${lines(needs, (need) => `this.${need} = ${need};`)}
      ${resource ? 'this.opened = this.closed = 0;' : ''}
    }
    ${resource ? lifecycle : ''}
  }\n`;
}

/** A class and its interface. It asks for the interfaces of what it needs. */
const sourceOf = ({ token, type, needs }, typeOf) => `
  ${lines(needs, (need) => `import type { ${typeOf(need)}Api } from './${typeOf(need)}.js';`)}
  export interface ${type}Api { run(input: string): string; }
  export class ${type} implements ${type}Api {
    constructor(${needs.map((need) => `readonly ${need}: ${typeOf(need)}Api`).join(', ')}) {}
    run(input: string): string { return '${token} ' + input; }
  }\n`;

function buildTypeScript(folder, services) {
  const types = new Map(services.map(({ token, type }) => [token, type]));
  const options = { strict: true, module: 'nodenext', target: 'es2022', types: [], declaration: true };
  write(folder, {
    ...Object.fromEntries(services.map((it) => [`src/${it.type}.ts`, sourceOf(it, (token) => types.get(token))])),
    'src/tsconfig.json': JSON.stringify({ compilerOptions: { ...options, rootDir: '.', outDir: '../classes' } }),
  });
  node([TSC, '-p', 'src'], folder);
}

export function writeClasses(folder, { services, fileEach, typed }) {
  if (typed) buildTypeScript(folder, services);
  else if (fileEach) write(folder, Object.fromEntries(services.map((it) => [`classes/${it.type}.js`, scriptOf(it)])));
  else write(folder, { 'classes/all.js': lines(services, scriptOf) });
}
