import { relative, resolve } from 'node:path';
import { expect, test } from '@jest/globals';
import ts from 'typescript';
import { project } from '../support/project.js';
import { randomProject } from '../support/random-project.js';
import { sources } from '../support/reader.js';

const SEEDS = Number(process.env.SEEDS ?? 25);

/** A type as its declaration's place, with its arguments. Both sides are brought to this form. */
function ours(type, folder) {
  if (type.kind === 'array') return `${ours(type.item, folder)}[]`;
  if (!type.named) return type.kind === 'unread' ? `unread: ${type.reason}` : type.text;
  const { at, name, args } = type.named;
  return `${relative(folder, resolve(at.file))}:${at.line}:${name}<${args.map((it) => ours(it, folder))}>`;
}

function theirs(type, folder, checker) {
  if (checker.isArrayType(type)) return `${theirs(checker.getTypeArguments(type)[0], folder, checker)}[]`;
  if (!(type.flags & ts.TypeFlags.Object)) return checker.typeToString(type);
  const [node] = type.symbol.declarations;
  const file = node.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(node.name.getStart());
  const args = (type.target ? checker.getTypeArguments(type) : []).slice(0, node.typeParameters?.length ?? 0);
  return `${relative(folder, file.fileName)}:${line + 1}:${node.name.text}<${args.map((it) => theirs(it, folder, checker))}>`;
}

/** The declarations that a class or interface extends or implements, near or far. */
function heritage(node, checker) {
  const bases = (node.heritageClauses ?? []).flatMap((it) => it.types);
  const nodes = bases.map((it) => checker.getTypeAtLocation(it).symbol.declarations[0]);
  return nodes.flatMap((it) => [it, ...heritage(it, checker)]);
}

test.each(Array.from({ length: SEEDS }, (_, index) => index + 1))(
  'parameters and bases are what the compiler takes them for, in project %i',
  (seed) => {
    const { files, classes } = randomProject(seed);
    const compilerOptions = {
      strict: true,
      noLib: true,
      types: [],
      module: 'preserve',
      paths: { '@app/*': ['./src/*'] },
    };
    const app = project({
      ...files,
      'package.json': { type: 'module', imports: { '#*': './src/*.js' } },
      'tsconfig.json': { compilerOptions },
      'lib.d.ts': 'interface Array<T> { item: T }',
      // A generic class is reached through a subclass, which gives it an argument.
      'uses.ts': classes
        .map(({ file, path }, index) => {
          const generic = files[file].includes(`class ${path.at(-1).replace('default', 'Repo').replace(/X$/, '')}<`);
          return `import * as m${index} from './${file.replace('.d.ts', '.js')}';
            export class C${index} extends m${index}.${path.join('.')}${generic ? '<number>' : ''} {}`;
        })
        .join('\n'),
    });
    const config = ts.parseJsonConfigFileContent({ compilerOptions }, ts.sys, app.folder);
    const program = ts.createProgram(config.fileNames, config.options);
    const checker = program.getTypeChecker();
    const reader = sources.reader();

    const ids = new Map();
    const uses = program.getSourceFile(app.path('uses.ts')).statements.filter(ts.isClassDeclaration);
    expect(uses.length).toBeGreaterThan(0);
    for (const node of uses) {
      const declared = reader.value({ file: app.path('uses.ts') }, [node.name.text]);
      const [signature] = checker.getTypeOfSymbol(checker.getSymbolAtLocation(node.name)).getConstructSignatures();
      const expected = signature.parameters.map((it) => checker.getNonNullableType(checker.getTypeOfSymbol(it)));
      const types = declared.signatures[0].parameters.map((it) => it.type);
      expect(types.map((it) => ours(it, app.folder))).toEqual(expected.map((it) => theirs(it, app.folder, checker)));
      for (const it of types) ids.set(`${it.id} ${ours(it, app.folder)}`, it);

      const place = (text) => text.replace(/<.*/, '');
      const bases = heritage(node, checker).map((it) => theirs(checker.getTypeAtLocation(it), app.folder, checker));
      expect(new Set(declared.type.supertypes.map((it) => place(ours(it, app.folder))))).toEqual(
        new Set(bases.map(place)),
      );
    }
    // One id for each type, and one type for each id.
    const all = [...ids.values()];
    expect(new Set(all.map((it) => it.id)).size).toBe(all.length);
    expect(new Set(all.map((it) => ours(it, app.folder))).size).toBe(all.length);
  },
);
