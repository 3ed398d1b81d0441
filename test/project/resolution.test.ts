import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { expect, test } from '@jest/globals';
import ts from 'typescript';
import { matrix } from '../support/matrix.js';
import { project } from '../support/project.js';
import { randomLayout } from '../support/random-layout.js';
import { DiskView, sources } from '../support/reader.js';

const SEEDS = Number(process.env.SEEDS ?? matrix(200, 20));

/** A project and those that it refers to. As in `tsc -b`, a file belongs to a reference before the project that has that. */
function projectsOf(path) {
  const parsed = ts.getParsedCommandLineOfConfigFile(path, {}, ts.sys);
  return [...(parsed.projectReferences ?? []).flatMap((it) => projectsOf(ts.resolveProjectReferencePath(it))), parsed];
}

/** The file that TypeScript finds for a static import. */
function byCompiler(specifier, file, options) {
  const format = ts.getImpliedNodeFormatForFile(file, undefined, ts.sys, options);
  const source = ts.createSourceFile(file, `import '${specifier}';`, { impliedNodeFormat: format }, true);
  const find = (mode) =>
    ts.resolveModuleName(specifier, file, options, ts.sys, undefined, undefined, mode).resolvedModule?.resolvedFileName;
  const mode = ts.getModeForUsageLocation(source, source.statements[0].moduleSpecifier, options);
  const found = find(mode);
  // The one intended difference: of a package's two builds, castlist reads the one for `import`, whoever asks.
  const isRequiredBuild = mode === ts.ModuleKind.CommonJS && found?.includes('/node_modules/kit/out/');
  return (isRequiredBuild && find(ts.ModuleKind.ESNext)) || found;
}

test.each(Array.from({ length: SEEDS }, (_, index) => index + 1))(
  'each import leads to the file that TypeScript finds, in layout %i',
  (seed) => {
    const { files, links, importers, specifiers } = randomLayout(seed);
    const app = project(files);
    for (const [link, target] of Object.entries(links)) {
      mkdirSync(dirname(app.path(link)), { recursive: true });
      symlinkSync(app.path(target), app.path(link), 'junction');
    }
    const projects = projectsOf(app.path('app/tsconfig.json'));
    const reader = sources.reader(Object.assign(new DiskView(), { applicationFolders: [app.path('app')] }));

    const [ours, theirs] = [{}, {}];
    for (const importer of importers) {
      const file = app.path(importer);
      const owner = projects.find(({ fileNames }) => fileNames.some((it) => resolve(it) === file));
      const { parameters } = reader.value({ file }, ['Importer']).signatures[0];
      for (const [index, specifier] of specifiers.entries()) {
        // What the compiler refuses may still be found, as the host would find it.
        const expected = owner && byCompiler(specifier, file, owner.options);
        if (!expected) continue;
        const { named, reason } = parameters[index].type;
        ours[`${specifier} in ${importer}`] = named ? relative(app.folder, resolve(named.at.file)) : reason;
        theirs[`${specifier} in ${importer}`] = relative(app.folder, expected);
      }
    }
    expect(Object.keys(theirs).length).toBeGreaterThan(10);
    expect(ours).toEqual(theirs);
  },
);
