import { cpSync } from 'node:fs';
import { afterEach, expect, jest, test } from '@jest/globals';
import { check } from 'castlist';
import ts from 'typescript';
import { matrix } from '../support/matrix.js';
import { project } from '../support/project.js';
import { randomTypes } from '../support/random-types.js';

/** `SEEDS=500` runs more, and `FIRST_SEED` says where to start. */
const SEEDS = Number(process.env.SEEDS ?? matrix(40, 6));
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1);

const compilerOptions = {
  strict: true,
  declaration: true,
  skipLibCheck: true,
  lib: ['es5'],
  types: [],
  target: 'es2022',
  module: 'preserve',
  rootDir: 'src',
  outDir: 'dist',
};
const libraries = new Map();

/** Builds the application into dist. The compiler's own library is parsed only once for all seeds. */
function compile(app) {
  const { fileNames, options } = ts.parseJsonConfigFileContent({ compilerOptions }, ts.sys, app.folder);
  const host = ts.createCompilerHost(options);
  const read = host.getSourceFile;
  host.getSourceFile = (path, ...rest) => {
    if (path.includes('node_modules') && !libraries.has(path)) libraries.set(path, read(path, ...rest));
    return libraries.get(path) ?? read(path, ...rest);
  };
  const program = ts.createProgram(fileNames, options, host);
  const errors = [...ts.getPreEmitDiagnostics(program), ...program.emit().diagnostics];
  expect(ts.formatDiagnostics(errors, host)).toBe('');
  return program;
}

/** For each list, the tokens of the services that the compiler accepts in it. */
function accepted(program, app, { services, users }) {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(app.path('src/main.ts')));
  function signatureOf({ name, key }) {
    const type = checker.getTypeOfSymbol(checker.tryGetMemberInModuleExports(name, module));
    return (key === 'class' ? type.getConstructSignatures() : type.getCallSignatures())[0];
  }
  return users.map((user) => {
    const [item] = checker.getTypeArguments(checker.getTypeOfSymbol(signatureOf(user).parameters[0]));
    const fitting = services.filter((it) => checker.isTypeAssignableTo(signatureOf(it).getReturnType(), item));
    return fitting.map(({ token }) => token);
  });
}

/** The tokens of the services that each list gets. */
async function injected(app, { services, users }) {
  const container = await app.container({ config: 'castlist.json' });
  return users.map(({ token }) =>
    services.map((it) => it.token).filter((it) => container.get(token).all.includes(container.get(it))),
  );
}

/** Whether a doubt about `user` names `service`. A message names only the first few, so the others are unbound here. */
async function isDoubted(app, bindings, user, service) {
  app.write({ 'pair.json': { bindings: { [user]: bindings[user], [service]: bindings[service] } } });
  const { notes } = await check({ config: app.path('pair.json') });
  return notes.some(({ token, message }) => token === user && message.includes(`"${service}"`));
}

afterEach(() => jest.restoreAllMocks());

test.each(Array.from({ length: SEEDS }, (_, index) => FIRST_SEED + index))(
  'nothing is injected that the compiler refuses, and what it accepts is injected or a doubt, in application %i',
  async (seed) => {
    jest.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    const random = randomTypes(seed);
    const { files, services, users } = random;
    const entries = [...services, ...users].map(({ token, name, key }) => [
      token,
      { [key]: `./dist/main.js#${name}`, ...(token.startsWith('u') && { autowire: true }) },
    ]);
    const bindings = Object.fromEntries(entries);
    const app = project({
      ...files,
      'tsconfig.json': { compilerOptions, include: ['src'] },
      'castlist.json': { defaults: { scope: 'singleton' }, bindings },
    });
    const expected = accepted(compile(app), app, random);
    /** A declaration, with those of the aliases and constants that it uses. */
    const lineOf = (name) => {
      const [line, rest] = files['src/main.ts'].match(new RegExp(`export \\w+ ${name.toUpperCase()}\\b(.*)`));
      return [...new Set(rest.match(/\bT\d+/g))].map(lineOf).concat(line).join(' ');
    };

    const deployed = project({
      'castlist.json': app.read('castlist.json'),
      'dist/globals.d.ts': files['src/globals.d.ts'],
    });
    cpSync(app.path('dist'), deployed.path('dist'), { recursive: true });

    for (const [read, place] of Object.entries({ sources: app, declarations: deployed })) {
      const faults = [];
      for (const [index, got] of (await injected(place, random)).entries()) {
        const { token } = users[index];
        const fault = (verb, service) => faults.push(`from ${read}: ${lineOf(token)} ${verb} ${lineOf(service)}`);
        for (const it of got) if (!expected[index].includes(it)) fault('WRONGLY GETS', it);
        for (const it of expected[index]) {
          if (!got.includes(it) && !(await isDoubted(place, bindings, token, it))) fault('SILENTLY LACKS', it);
        }
      }
      expect(faults).toEqual([]);
    }
  },
);
