import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { repository } from '../support/project.js';
import { reading, sources } from '../support/reader.js';

const PACKAGES = [
  'fastify',
  'pino',
  'commander',
  'yaml',
  'inversify',
  'ajv',
  'esbuild',
  'rollup',
  'fast-check',
  'avvio',
];

const located = (specifier) => ({ specifier, file: createRequire(join(repository, 'index.js')).resolve(specifier) });

const signaturesOf = (it) => (it.kind === 'class' || it.kind === 'function' ? it.signatures : []);

test.each(PACKAGES)('all that %s exports is read, with each parameter, result and base', (name) => {
  const exports = [...sources.reader().exports(located(name)).values()];
  const types = exports.flatMap(signaturesOf).flatMap((it) => [it.result, ...it.parameters.map(({ type }) => type)]);
  const instances = exports.filter(({ kind }) => kind === 'class').map(({ type }) => type);
  const members = instances.flatMap((it) => [...(it.members?.values() ?? [])].map(({ type }) => type));
  const bases = [...types, ...instances].flatMap((it) => it.supertypes ?? []);

  expect(types.length).toBeGreaterThan(0);
  const unread = [...exports, ...types, ...members, ...bases].filter(({ kind }) => kind === 'unread');
  expect([...new Set(unread.map(({ reason }) => reason))]).toEqual([]);
});

test('a type of a package is one, however it is imported or named', async () => {
  const { app, reader, parameters, type } = reading({
    'a.ts': `
      import pino, { type Logger } from 'pino';
      import type * as all from 'pino';
      import { Command } from 'commander';
      import YAML, { Document } from 'yaml';
      import Ajv from 'ajv';
      import type { FastifyInstance, FastifyBaseLogger } from 'fastify';
      export class A {
        constructor(a: Logger, b: pino.Logger, c: all.Logger, d: import('pino').Logger, command: Command,
          document: Document, second: YAML.Document, ajv: Ajv, app: FastifyInstance, log: FastifyBaseLogger) {}
      }`,
    'b.cts': `import pino = require('pino'); import { Command } from 'commander';
      export class B { constructor(log: pino.Logger, command: Command) {} }`,
  });
  app.link('pino', 'commander', 'yaml', 'ajv', 'fastify');
  const { a, b, c, d, command, document, second, ajv, app: fastify } = parameters('a.ts#A');
  const required = parameters('b.cts#B');

  for (const it of [b, c, d, required.log, await type('pino#Logger')]) expect(it.id).toBe(a.id);
  expect(reader.value(located('pino'), ['default']).signatures[0].result.id).toBe(a.id);
  expect(reader.value(located('pino'), ['pino']).signatures[0].result.id).toBe(a.id);
  expect(a.members.get('child').signatures.length).toBeGreaterThan(0);
  expect(reader.value(located('commander'), ['Command']).type.id).toBe(command.id);
  expect(required.command.id).toBe(command.id);
  expect(reader.value(located('yaml'), ['Document']).type.id).toBe(document.id);
  expect(second.id).toBe(document.id);
  expect(reader.value(located('ajv'), ['default']).type.id).toBe(ajv.id);
  expect((await type('fastify#FastifyInstance')).id).toBe(fastify.id);
  expect(reader.choose([[{ module: located('fastify'), members: [] }]], 'factory').kind).toBe('function');
});
