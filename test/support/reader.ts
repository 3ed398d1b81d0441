import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { project, repository } from '../support/project.js';

/** The reader of sources is no part of the public API, so it is bundled here on its own. */
const home = project().link(
  'oxc-parser',
  'tinyglobby',
  'get-tsconfig',
  'resolve-pkg-maps',
  'import-meta-resolve',
  'semver',
);
buildSync({
  stdin: {
    contents: ['sources/sources', 'project/disk-view', 'project/read-log']
      .map((it) => `export * from './${it}.ts';`)
      .join(''),
    resolveDir: join(repository, 'packages'),
  },
  outfile: home.path('sources.js'),
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
});

export const { Sources, DiskView, ReadLog } = await import(pathToFileURL(home.path('sources.js')).href);
export const sources = await Sources.open();

/** A project, and one reader of it. Names are written as in a config: `src/a.ts#A.create`. */
export function reading(files, app = project(files)) {
  const reader = sources.reader();
  const value = (name) => {
    const [file, members] = name.split('#');
    return reader.value({ file: app.path(file) }, members.split('.'));
  };
  const type = (text) => {
    const [module, members] = text.split(/(?<=.)#/);
    return reader.typeFinder.find({ text, module, members: members?.split('.') ?? [], roots: [app.folder], at: {} });
  };
  /** The types of a constructor's or function's parameters, by name. */
  const parameters = (name) => Object.fromEntries(value(name).signatures[0].parameters.map((it) => [it.name, it.type]));
  return { app, reader, value, type, parameters };
}
