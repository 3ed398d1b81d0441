import { expect, test } from '@jest/globals';
import { project } from '../support/project.js';

test('an error is a CastlistError where the host loads castlist twice, as tsx does for CommonJS', async () => {
  const app = project({
    'package.json': {},
    'castlist.yaml': 'bindings: { horse: [',
    'main.ts': `import { CastlistError, createContainer } from 'castlist';
      createContainer().catch((error) => console.log(error instanceof CastlistError, error.code));`,
  }).link('castlist', 'tsx');
  expect(await app.node(['--import', 'tsx', 'main.ts'])).toMatchObject({ status: 0, stdout: 'true syntax\n' });
});
