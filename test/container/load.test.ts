import { expect, test } from '@jest/globals';
import { startNode } from '../support/project.js';

test.each(['fastify', 'express'])('%s serves a small load through aborts, reloads and a SIGTERM', async (name) => {
  const size = ['--requests', '2000', '--connections', '20', '--reloads', '20'];
  // In so short a run, the machine code that Node makes would be most of the heap's growth.
  const flags = ['--expose-gc', '--no-opt', '--no-sparkplug'];
  const result = await startNode([...flags, 'scripts/load/main.js', name, ...size]).done;
  expect(result.stdout).not.toContain('FAILED');
  expect(result).toMatchObject({ status: 0, stdout: expect.stringMatching(/aborted 100,[^]*applied 16, refused 4,/) });
});
