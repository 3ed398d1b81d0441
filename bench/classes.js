// Writes the classes of a row into `classes/`, where every contender finds them.
import { join } from 'node:path';
import { lines } from './contenders/code.js';
import { range } from './graphs.js';
import { node, write } from './workspace.js';

const TSC = join(import.meta.dirname, 'node_modules/typescript7/bin/tsc');

/** A method of 15 lines that checks its input, loops, awaits and reports, as those of a service do. */
const methodOf = (type, index) => `
    async handle${index}(request, { limit = ${20 + index}, dryRun = false } = {}) {
      if (!request || typeof request.id !== 'string') {
        throw new TypeError('${type}.handle${index} needs a request with an id');
      }
      const results = [];
      for (const item of (request.items ?? []).slice(0, limit)) {
        const name = String(item.name).trim().replace(/\\s+/g, ' ');
        const total = item.lines.reduce((sum, line) => sum + line.price * line.quantity, 0);
        if (total <= 0) continue;
        results.push({ id: \`\${request.id}/\${item.id}\`, name, total, status: dryRun ? 'draft' : 'open' });
      }
      if (!dryRun) await Promise.all(results.map((it) => request.store.save('${type}', it)));
      return { count: results.length, results: results.sort((a, b) => b.total - a.total) };
    }`;

function scriptOf({ type, needs, resource }, methods = 0) {
  const lifecycle = `async init() { this.opened++; }\nasync dispose() { this.closed++; }`;
  return `export class ${type} {
    constructor(${needs}) {
      ${lines(needs, (need) => `this.${need} = ${need};`)}
      ${resource ? 'this.opened = this.closed = 0;' : ''}
    }
    ${resource ? lifecycle : ''}${lines(range(methods), (index) => methodOf(type, index))}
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

export function writeClasses(folder, { services, fileEach, typed, methods }) {
  if (typed) buildTypeScript(folder, services);
  else if (fileEach)
    write(folder, Object.fromEntries(services.map((it) => [`classes/${it.type}.js`, scriptOf(it, methods)])));
  else write(folder, { 'classes/all.js': lines(services, (it) => scriptOf(it)) });
}
