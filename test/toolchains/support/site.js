// A folder outside the checkout, with the packed package installed and the tools linked in. Apps are folders in it.
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { emptyFolder, install, link, tarball, write } from '../../support/packed.js';

export * from '../../support/packed.js';

export const tool = (path) => join(import.meta.dirname, '../node_modules', path);

/** The Node that runs the tests comes first. */
export const nodes = { [parseInt(process.versions.node)]: process.execPath };
for (const version of [22, 24]) nodes[version] ??= tool(`node${version}/bin/node`);

export const jest = [tool('jest/bin/jest.js'), '--runInBand'];

/** Each version of Vitest, with its package and a Node that it runs on. */
export const vitests = [
  [3, 'vitest3', process.execPath],
  [4, 'vitest', process.execPath],
  [5, 'vitest5', nodes[24]],
];

export const site = write(emptyFolder(), { 'package.json': {} });
await install(tarball, site);
for (const name of ['ts-node', 'ts-jest', 'typescript', 'fastify', 'express', '@types/node', '@types/express']) {
  link(tool(name), join(site, 'node_modules', name));
}

export const app = (files, name = 'app-') => write(mkdtempSync(join(site, name)), files);
