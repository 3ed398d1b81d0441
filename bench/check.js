// Times `castlist check --types` on 200 and 2,000 autowired bindings in 3 environments, beside the project's own
// `tsc --noEmit`. The audit's cost is the difference from the same wiring with every parameter settled, where the audit
// has nothing to ask. The exit status is 1 if it adds more than a third, or grows faster than tsc's time does.
// That difference holds no start-up, so tsc's time on an empty project is taken off before the two are compared.
// SIZE, RUNS and VERSIONS (such as 5,6,7) change what is run.
import { lines } from './contenders/code.js';
import { application, range } from './graphs.js';
import { table } from './tables.js';
import { CLI, median, node, workspace, write } from './workspace.js';

const SIZE = Number(process.env.SIZE ?? 200);
/** At ten times the size, there is a third as many. */
const RUNS = Number(process.env.RUNS ?? 3);
const VERSIONS = (process.env.VERSIONS ?? '6,7').split(',');
const compilers = {
  5: 'bench/node_modules/typescript',
  6: 'node_modules/typescript',
  7: 'bench/node_modules/typescript7',
};

const TSCONFIG = JSON.stringify({
  compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', skipLibCheck: true, types: [] },
  include: ['src'],
});

const tsc = (folder) => node(['node_modules/typescript/bin/tsc', '--noEmit'], folder).ms;
const capital = (token) => token[0].toUpperCase() + token.slice(1);
const hasList = (index) => index % 5 === 0;

/**
 * A file for each service: its interface, its class, and another class that an overlay can put in. Each class has an
 * optional parameter of a type of its own, which nothing fits. Every fifth has a list of two scanned classes. All of
 * these types share the member `close`.
 */
const sourceOf = ({ token, type, needs }, index) => `
  ${lines(needs, (need) => `import type { ${capital(need)} } from './${need}.js';`)}
  export interface ${type} { ${token}(input: string): Promise<number>; close(): void; }
  export interface ${type}Tracer { trace${index}(input: string): void; close(): void; }
  export class Real${type} implements ${type} {
    constructor(
      ${needs.map((need) => `readonly ${need}: ${capital(need)}, `).join('')}
      readonly options: { retries: number },
      ${hasList(index) ? `readonly hooks: ${type}Hook[],` : ''}
      readonly tracer?: ${type}Tracer,
    ) {}
    async ${token}(input: string): Promise<number> { return input.length * this.options.retries; }
    close(): void {}
  }
  export class Other${type} extends Real${type} {}
  ${hasList(index) ? hooksOf(type) : ''}\n`;

const hooksOf = (type) => `
  export interface ${type}Hook { before${type}(input: string): void; close(): void; }
  ${lines(['First', 'Second'], (it) => `export class ${it}${type}Hook implements ${type}Hook { before${type}(): void {} close(): void {} }`)}`;

function configs(services, isSettled) {
  const settling = (index) => (isSettled ? `, tracer: '@default()'${hasList(index) ? ", hooks: '@auto()'" : ''}` : '');
  const binding = ({ token, type }, index, prefix, retries) => `  ${token}:
    class: ./src/${token}#${prefix}${type}
    implements: ./src/${token}#${type}
    args: { options: { retries: ${retries} }${settling(index)} }\n`;
  const bindings = (step, prefix, retries) =>
    `bindings:\n${services.map((it, index) => (index % step ? '' : binding(it, index, prefix, retries))).join('')}`;
  return {
    'castlist.yaml': `defaults: { autowire: true }\nscan: ['src/*.ts']\n${bindings(1, 'Real', 3)}`,
    'castlist.staging.yaml': bindings(10, 'Other', 5),
    'castlist.production.yaml': bindings(5, 'Other', `'\${int:RETRIES}'`),
  };
}

/** The median times of tsc, and of the check without and with the audit. */
function measure(version, size, runs) {
  const services = application(size);
  const folder = workspace({ typescript: compilers[version] });
  write(folder, {
    ...Object.fromEntries(services.map((it, index) => [`src/${it.token}.ts`, sourceOf(it, index)])),
    // A check that could not fail would be quick for nothing, so there is one class for the audit to find.
    'src/forgetful.ts': 'export class Forgetful { beforeService0(): void {} close(): void {} }',
    'tsconfig.json': TSCONFIG,
  });
  function check(isSettled, ...flags) {
    write(folder, configs(services, isSettled));
    const { ms, stdout } = node([CLI, 'check', '--json', ...flags], folder);
    const doubted = new Set(JSON.parse(stdout).notes.map(({ token }) => token));
    if ([...doubted].join() !== (isSettled ? '' : 'service0')) throw new Error(`The notes are about: ${[...doubted]}`);
    return ms;
  }
  // This fills tsx's cache.
  check(true, '--env', 'base');
  const times = range(runs).map(() => [tsc(folder), check(true, '--types'), check(false, '--types')]);
  const [own, settled, audited] = range(3).map((column) => median(times.map((run) => run[column])));
  return { size, tsc: own, settled, audited, audit: audited - settled };
}

function startUpOfTsc(version) {
  const folder = workspace({ typescript: compilers[version] });
  write(folder, { 'src/empty.ts': 'export {};', 'tsconfig.json': TSCONFIG });
  return median(range(RUNS).map(() => tsc(folder)));
}

function judged(text, isMet) {
  if (!isMet) process.exitCode = 1;
  return isMet ? text : `${text} **missed**`;
}

const seconds = (ms) => `${(ms / 1000).toFixed(2)} s`;
const times = (ratio) => `${ratio.toFixed(1)} x`;

function rowsOf(version) {
  const [small, large] = [measure(version, SIZE, RUNS), measure(version, 10 * SIZE, Math.ceil(RUNS / 3))];
  const growth = (key) => large[key] / small[key];
  const row = ({ size, tsc, settled, audited, audit }) => [
    version,
    size.toLocaleString('en'),
    ...[tsc, settled, audited].map(seconds),
    judged(`${seconds(audit)}, ${Math.round((100 * audit) / settled)}%`, audit <= settled / 3),
  ];
  const startUp = startUpOfTsc(version);
  const tscGrowth = (large.tsc - startUp) / (small.tsc - startUp);
  const growthRow = [
    version,
    'Growth',
    `${times(growth('tsc'))}; past its start-up, ${times(tscGrowth)}`,
    times(growth('settled')),
    times(growth('audited')),
    small.audit > 0 ? judged(times(growth('audit')), growth('audit') <= tscGrowth) : 'within noise',
  ];
  return [row(small), row(large), growthRow];
}

const head = [
  'TypeScript',
  'Bindings',
  '`tsc --noEmit`',
  '`check --types`, all settled',
  'With the audit',
  'The audit adds',
];
console.log(table(head, VERSIONS.flatMap(rowsOf)));
