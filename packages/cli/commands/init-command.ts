import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { packageType } from '../../project/packages.js';
import { formatOf } from '../../providers/formats/formats.js';
import { fail } from '../../runtime/problem.js';
import type { ExitStatus, Flags } from '../flags.js';
import { printJson } from '../terminal.js';
import { writeOut } from '../write-file.js';

const CONFIG = 'castlist.yaml';

const HEAD = `# yaml-language-server: $schema=./node_modules/castlist/schema.json
strict: true # Wiring that may not be what you meant stops the start.
roots: [src]
`;

const AUTOWIRED = `${HEAD}defaults: { autowire: true } # Parameters are filled by their types,
scan: ['**/*.ts'] # from these bindings, and else from the classes in these files.
bindings:
  greeter: ./greeters#PlainGreeter # Two classes are Greeters, so the config chooses. Try LoudGreeter.
  app:
    class: ./greeting-app#GreetingApp
    args: { name: '\${GREET_NAME:-world}' } # No type can tell which text is meant.
`;

/** The config for a JavaScript project, which has no types to autowire by. */
const WRITTEN_OUT = `${HEAD}bindings:
  greeter:
    class: ./greeters#PlainGreeter # Try LoudGreeter.
  app:
    class: ./greeting-app#GreetingApp
    args: ['@greeter', '\${GREET_NAME:-world}']
`;

function greeters(typed: boolean): string {
  const greet = typed ? 'greet(name: string): string' : 'greet(name)';
  const type = (name: string, result: string): string =>
    `export class ${name}${typed ? ' implements Greeter' : ''} {\n  ${greet} {\n    return \`${result}\`;\n  }\n}\n`;
  const parts = [type('PlainGreeter', 'Hello, ${name}.'), type('LoudGreeter', 'HELLO, ${name.toUpperCase()}!')];
  return [...(typed ? [`export interface Greeter {\n  ${greet};\n}\n`] : []), ...parts].join('\n');
}

function app(typed: boolean): string {
  const as = (type: string): string => (typed ? `: ${type}` : '');
  return `${typed ? "import type { Greeter } from './greeters.js';\n\n" : ''}export class GreetingApp {
  #greeter${as('Greeter')};
  #name${as('string')};

  constructor(greeter${as('Greeter')}, name${as('string')}) {
    this.#greeter = greeter;
    this.#name = name;
  }

  run()${as('void')} {
    console.log(this.#greeter.greet(this.#name));
  }
}
`;
}

/** An existing file that conflicts with the files `names` to be written. `present` lists the working folder. */
function conflictingFile(present: string[], names: string[]): string | undefined {
  const config = present.find((name) => /^castlist\.[^.]+$/.test(name) && formatOf(name));
  if (config) return config;
  if (lstatSync('src', { throwIfNoEntry: false })?.isFile()) return 'src';
  return names.find((it) => lstatSync(it, { throwIfNoEntry: false }));
}

/** Writes TypeScript where there is a tsconfig, and elsewhere JavaScript that plain Node can run. */
export async function init(flags: Flags): Promise<ExitStatus> {
  if (flags.config !== undefined && flags.config !== CONFIG) {
    fail('invalid-value', `init writes ${CONFIG} only`, {}, { hint: 'Run it without --config, then rename the file.' });
  }
  const present = readdirSync('.');
  const typed = present.includes('tsconfig.json');
  const isModule = packageType(process.cwd()) === 'module';
  const script = isModule ? 'js' : 'mjs';
  const extension = typed ? 'ts' : script;
  const files = {
    [CONFIG]: typed ? AUTOWIRED : WRITTEN_OUT,
    [`src/greeters.${extension}`]: greeters(typed),
    [`src/greeting-app.${extension}`]: app(typed),
  };
  const names = Object.keys(files);
  const taken = conflictingFile(present, names);
  const hint = 'Nothing was written: init overwrites no file.';
  if (taken) fail('duplicate', `${taken} already exists`, { file: taken }, { hint });

  for (const [name, text] of Object.entries(files)) writeOut(name, text);
  // `npm init` makes a CommonJS package, in which the tsconfig from `tsc --init` forbids `import` and `export`.
  const clash = typed && !isModule && /^\s*"verbatimModuleSyntax":\s*true/m.test(readFileSync('tsconfig.json', 'utf8'));
  const advice = clash ? '\nYour tsconfig lets tsc compile them only as ES modules: npm pkg set type=module' : '';
  if (flags.json) printJson({ files: names });
  else console.log(`Wrote ${names.join(', ')}.${advice}\nNext: npx castlist run app`);
  return 0;
}
