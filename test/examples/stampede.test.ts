import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { matrixTest, sample } from '../support/matrix.js';
import { repository, startNode } from '../support/project.js';
import { CAST, stampede, stampedeOf } from '../support/stampede.js';

const PROPERTIES = '3-properties-file/simulator.properties';
const ANIMATED = /^Stampede Test Drive\n(I'm an animated \w+, .*\n){4}$/;

/** Runs what an npm script runs once the project is installed and built. */
function script(name, words = [], env = {}) {
  const { scripts } = JSON.parse(readFileSync(join(repository, 'package.json'), 'utf8'));
  return startNode([...scripts[name].split(' && node ')[1].split(' '), ...words], { env }).done;
}

describe('npm start', () => {
  test('prints the five lines and nothing else', async () => {
    expect(await script('start')).toMatchObject({ status: 0, stdout: stampedeOf(...CAST), stderr: '' });
  });

  test('swaps to animated actors by the overlay alone', async () => {
    expect((await script('start', [], { CASTLIST_ENV: 'animated' })).stdout).toMatch(ANIMATED);
  });

  test('follows edits to the properties file', async () => {
    const copy = stampede();
    copy.edit({ file: PROPERTIES, lines: ['horse = headfirst.factory.simulator.FastHorse', 'buffalo.count = 3'] });
    expect(await copy.stage(3)).toBe(stampedeOf('Buffalo', 'Buffalo', 'Buffalo', 'FastHorse', 'Cowboy', 'Cowgirl'));
  });

  test.each(
    sample([
      [3, PROPERTIES],
      [6, '6-check-and-compile/roundup.properties'],
    ]),
  )('stage %i shows the line of a misspelt class, and no stack', async (number, file) => {
    const copy = stampede();
    copy.edit({ file, lines: ['horse = headfirst.factory.simulator.Hrose'] });
    const output = await copy.stage(number);
    expect(output).toContain('.properties:8:9');
    expect(output).toContain('Did you mean headfirst.factory.simulator.Horse?');
    expect(output).toContain('exit status 1');
    expect(output).not.toMatch(/^\s+at /m);
  });
});

describe('npm run stage', () => {
  test.each(sample([0, 1, 2, 3]))('stage %i adds an actor that is named on the command line', async (number) => {
    expect((await script('stage', [`${number}`, 'horse'])).stdout).toBe(stampedeOf(...CAST, 'Horse'));
  });

  test('lists the stages when given none of them', async () => {
    expect(await script('stage', ['9'])).toMatchObject({ status: 2, stderr: expect.stringContaining('2-class-name') });
  });

  matrixTest('stages 1 to 3 run one and the same simulator class', async () => {
    const copy = stampede();
    const file = 'headfirst/factory/simulator/StampedeSimulator.ts';
    copy.edit({ file, after: 'run(): void', lines: ["console.log('The shared one');"] });
    for (const number of [1, 2, 3]) expect(await copy.stage(number)).toBe(`The shared one\n${stampedeOf(...CAST)}`);
  });
});

const configs = readdirSync(join(repository, 'examples/stampede'), { recursive: true, encoding: 'utf8' }).filter(
  (file) => /[\\/]\w+\.properties$/.test(file),
);

describe.each(sample(configs))('%s on the command line', (file) => {
  const token = /(\w+)\.properties$/.exec(file)[1];

  test('runs', async () => {
    const copy = stampede();
    expect(await copy.castlist('run', token, '--config', copy.path(file))).toBe(stampedeOf(...CAST));
  });

  test('passes check --types', async () => {
    const copy = stampede();
    const output = await copy.castlist('check', '--types', '--json', '--config', copy.path(file));
    expect(JSON.parse(output).problems).toEqual([]);
  });
});

test('check --types refuses an actor that is no Actor', async () => {
  const copy = stampede();
  copy.edit({ file: 'headfirst/factory/simulator/Cactus.ts', lines: ['export class Cactus {}'] });
  copy.edit({ file: PROPERTIES, lines: ['horse = headfirst.factory.simulator.Cactus'] });
  const output = await copy.castlist('check', '--types', '--config', copy.path(PROPERTIES));
  expect(output).toMatch(/simulator\.properties:8:\d+ type-mismatch/);
});
