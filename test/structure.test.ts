import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import ts from 'typescript';
import { repository } from './support/project.js';

const packages = join(repository, 'packages');
const sources = readdirSync(packages, { recursive: true }).filter((file) => file.endsWith('.ts'));
const packageOf = (file) => file.split(sep)[0];

/** Every import of every source: static, dynamic and of types. */
const imports = sources.flatMap((file) =>
  ts.preProcessFile(readFileSync(join(packages, file), 'utf8')).importedFiles.map(({ fileName }) => ({
    file,
    specifier: fileName,
    target: fileName.startsWith('.') && packageOf(relative(packages, resolve(packages, dirname(file), fileName))),
  })),
);

describe('the packages', () => {
  const manual = readFileSync(join(repository, 'docs/architecture.md'), 'utf8');
  const order = [...manual.split('## ')[1].matchAll(/^\| `(\w+)`/gm)].map((row) => row[1]);

  test('are those that the manual lists', () => {
    expect(order.toSorted()).toEqual(readdirSync(packages).sort());
  });

  test('import only those listed before them, so that there is no loop', () => {
    expect(imports.length).toBeGreaterThan(sources.length);
    expect(imports.filter(({ file, target }) => order.indexOf(target) > order.indexOf(packageOf(file)))).toEqual([]);
  });

  test('have no ring of imports between files, not even of types', () => {
    const graph = new Map(sources.map((file) => [file, []]));
    for (const { file, specifier, target } of imports) {
      if (target) graph.get(file).push(join(dirname(file), specifier.replace(/\.js$/, '.ts')));
    }
    const rings = [];
    const done = new Set();
    const visit = (file, way) => {
      if (way.includes(file)) rings.push([...way.slice(way.indexOf(file)), file].join(' -> '));
      if (way.includes(file) || done.has(file)) return;
      for (const next of graph.get(file) ?? []) visit(next, [...way, file]);
      done.add(file);
    };
    for (const file of sources) visit(file, []);
    expect(rings).toEqual([]);
  });

  test('read the disk for a plan only through project, which is how watchers learn what was read', () => {
    const planning = /^(providers|loader|sources|inversify|autowiring|planner|container|emit|generator)$/;
    const direct = imports.filter(({ specifier }) => /^(node:fs|get-tsconfig|tinyglobby)/.test(specifier));
    expect(direct.length).toBeGreaterThan(0);
    expect(direct.filter(({ file }) => planning.test(packageOf(file)))).toEqual([]);
  });

  test('runtime and model import nothing from outside', () => {
    expect(imports.filter(({ file, target }) => /^(runtime|model)$/.test(packageOf(file)) && !target)).toEqual([]);
  });
});

describe('the public names', () => {
  const entries = readdirSync(join(packages, 'castlist')).map((file) => join(packages, 'castlist', file));
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, noLib: true, noResolve: true });
  const checker = program.getTypeChecker();
  const namesOf = (entry) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));

  // A name that has been released stays for good.
  test('are those that we mean to keep', () => {
    const listed = entries.map((entry) => [
      relative(join(packages, 'castlist'), entry),
      namesOf(entry)
        .map(({ name }) => name)
        .sort(),
    ]);
    const words = (text) => text.trim().split(/\s+/);
    expect(Object.fromEntries(listed)).toEqual({
      'index.ts': words(`
        AnyServices BindingConfig CaseConfig CastlistError Changes CheckNote CheckOptions CheckResult Config Container
        ContainerOptions Current DefaultsConfig InScope LiveContainer NameOptions Problem ProblemCode Provider ProviderContext Scope
        Timing Token WaitOptions WatchOptions WrapperConfig check className configFile configObject createContainer forName
        parseProperties propertiesFile staticFactory token`),
      'runtime.ts': words(`
        AnyServices CastlistError CompiledOptions CompiledWiring Container Context Current Get Getter InScope Problem ProblemCode Scope
        Timing Token WaitOptions Wiring token`),
      'fastify.ts': words('CastlistOptions RequestServices castlist default'),
      'express.ts': words('CastlistOptions RequestServices castlist default'),
      'hono.ts': words('CastlistOptions RequestServices castlist default'),
      'vite.ts': words('CastlistOptions castlist default'),
    });
  });
});
