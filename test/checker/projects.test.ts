import { describe, expect, test } from '@jest/globals';
import { matrix } from '../support/matrix.js';
import { expectations, outcome, typedProject } from '../support/typed.js';

const config = `
bindings:
  api: { class: ./api/src/api#Api, args: [80] }
  api2: { class: ./api/src/api#Api, args: [eighty] } # argument 1 of Api must be number
  job: { class: ./jobs/src/job#Job, args: [nightly] }
  job2: { class: ./jobs/src/job#Job, args: [80] } # argument 1 of Job must be string
  deep: { class: ./libs/deep/src/deep#Deep, args: [80] } # argument 1 of Deep must be boolean
  old: { class: ./libs/old/old#Old, args: [null] }
  apart: { class: ./apart/apart#Apart, args: [80] } # argument 1 of Apart must be string
  api3: { class: ./api/src/api#Api, args: [null] } # argument 1 of Api must be number
  # From one project to another.
  queue: { factory: ./jobs/src/job#makeQueue }
  worker: { class: ./api/src/api#Worker, args: ['@queue'] }
  api4: { class: ./api/src/api#Api, args: ['@queue'] } # must be number, but @queue is Queue
  pushed: { factory: '@queue#push', args: [1] } # argument 1 of @queue#push must be string
  pool: { class: pg#Pool, args: [{ max: ten }] } # max in argument 1 of Pool must be number
  job3: { class: ./jobs/src/job#Job, args: ['@pool'] } # @pool is Pool
`;

const tsconfig = (options, more = { include: ['src'] }) => ({
  compilerOptions: { strict: true, composite: true, module: 'nodenext', outDir: 'dist', types: [], ...options },
  ...more,
});

const files = {
  'castlist.yaml': config,
  'tsconfig.json': {
    files: [],
    references: [{ path: './api' }, { path: './jobs' }, { path: './libs' }, { path: './mobile' }, { path: './absent' }],
  },
  'mobile/tsconfig.json': { extends: 'not-installed/tsconfig.json' },
  'api/tsconfig.json': tsconfig({ rootDir: 'src', paths: { '@/*': ['./src/*'] } }),
  'api/src/id.ts': 'export type Id = number;',
  'api/src/api.ts': `import type { Id } from '@/id.js';
    export class Api { constructor(readonly id: Id) {} }
    export class Worker { constructor(readonly queue: { push(name: string): number }) {} }`,
  'jobs/tsconfig.json': tsconfig({ rootDir: 'src', paths: { '@/*': ['./src/*'], '@jobs/*': ['./src/*'] } }),
  'jobs/src/id.ts': 'export type Id = string;',
  'jobs/src/queue.ts': 'export interface Queue { push(name: string): number }\nexport const empty: Queue = [];',
  'jobs/src/job.ts': `import type { Id } from '@/id.js';
    import { empty, type Queue } from '@jobs/queue.js';
    export class Job { constructor(readonly id: Id) {} }
    export const makeQueue = (): Queue => empty;`,
  'libs/tsconfig.json': { files: [], references: [{ path: './tsconfig.deep.json' }, { path: './old' }] },
  'libs/tsconfig.deep.json': tsconfig({ paths: { flag: ['./deep/src/flag.ts'] } }, { include: ['deep'] }),
  'libs/deep/src/flag.ts': 'export type Flag = boolean;',
  'libs/deep/src/deep.ts': "import type { Flag } from 'flag'; export class Deep { constructor(readonly on: Flag) {} }",
  'libs/old/tsconfig.json': tsconfig({ strict: false }, {}),
  'libs/old/old.ts': 'export class Old { constructor(readonly size: number) {} }',
  'apart/tsconfig.json': tsconfig({}, {}),
  'apart/globals.d.ts': 'type Name = string;',
  'apart/apart.ts': 'export class Apart { constructor(readonly name: Name) {} }',
};

describe.each(matrix([5, 6, 7], [6]))('with TypeScript %i', (version) => {
  test('each class is checked under the tsconfig of its own project', async () => {
    const result = await typedProject(files, version).check('--types');
    expect(outcome(result)).toEqual(expectations(config));
    expect(result.untyped).toEqual([]);
  });
});
