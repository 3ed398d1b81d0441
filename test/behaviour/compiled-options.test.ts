import { expect, test } from '@jest/globals';
import { application } from '../support/behaviour.js';
import { failure } from '../support/project.js';

test('compiled wiring refuses overrides, which it could only ignore', async () => {
  const app = application({ 'castlist.yaml': 'bindings: { db: ./parts#Holder }' });
  await app.cli(['compile', '--out', 'wiring.mjs']);
  const { createContainer } = await import(app.path('wiring.mjs'));
  expect((await failure(createContainer({ overrides: { db: {} } }))).code).toBe('unknown-key');
});
