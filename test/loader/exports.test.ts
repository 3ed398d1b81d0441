import { expect, test } from '@jest/globals';
import { check } from 'castlist';
import { failure, project } from '../support/project.js';

const files = {
  'db.js': 'export const prisma = { id: 1 }, nothing = undefined, limits = { rows: 0 }; export class Db {}',
  'only.js': 'export const answer = 42;',
  'settings.cjs': 'module.exports = { port: 80 };',
  'leak.js': "export * as shell from 'node:child_process';",
};
const importing = (name) => project({ ...files, 'castlist.yaml': `bindings: { it: { value: '@import(${name})' } }` });

test.each([
  ['./db#prisma'],
  ['./db#nothing'],
  ['./db#limits.rows'],
  ['./db#Db'],
  ['db.prisma'],
  ['./only'],
  ['./settings.cjs'],
  ['./settings.cjs#port'],
  ['node:os'],
])('@import(%s) is found and allowed', async (name) => {
  const { problems } = await check({ config: importing(name).path('castlist.yaml'), allow: ['**', 'node:os'] });
  expect(problems).toEqual([]);
});

test.each([
  ['./db#prsma', 'export-not-found'],
  ['./db', 'export-not-found'],
  ['node:child_process#exec', 'not-allowed'],
  ['./leak#shell', 'not-allowed'],
])('@import(%s) is %s', async (name, code) => {
  expect((await failure(importing(name).container({ allow: ['**'] }))).code).toBe(code);
});
