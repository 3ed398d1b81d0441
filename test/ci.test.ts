import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from '@jest/globals';
import { globSync } from 'tinyglobby';
import { repository } from './support/project.js';

const read = (file) => readFileSync(join(repository, file), 'utf8');
const find = (pattern) => globSync(pattern, { cwd: repository, ignore: ['**/node_modules'] });
const { scripts } = JSON.parse(read('package.json'));
const suites = Object.keys(scripts).filter((name) => name.startsWith('test:'));

test('.ci/run runs every suite', () => {
  const called = [...read('.ci/run').matchAll(/npm run ([\w:-]+)/g)].map((it) => it[1]);
  expect(called).toEqual(expect.arrayContaining(['lint', 'typecheck', ...suites]));
});

test('each test file that Jest does not find is part of a suite', () => {
  const named = suites.flatMap((name) => scripts[name].split(' '));
  const isRun = (file) => {
    const all = `${dirname(file)}/all.js`;
    return named.includes(file) || (named.includes(all) && read(all).includes(`import './${basename(file)}';`));
  };
  const files = find('test/**/*.test.{js,mjs,cjs,mts,cts}');
  expect(files.length).toBeGreaterThan(0);
  expect(files.filter((file) => !isRun(file))).toEqual([]);
});

test('the lock files install from any registry', () => {
  const files = find('**/package-lock.json');
  expect(files).toContain('package-lock.json');
  expect(files.filter((file) => /"resolved": "https?:/.test(read(file)))).toEqual([]);
});
