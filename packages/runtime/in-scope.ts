import type { BuildContext } from './building/node.js';
import { MANAGE } from './managed-scope.js';
import { fail, reason } from './problem.js';
import { Scope } from './scope.js';
import { warn } from './warning.js';
import type { Inputs, Wiring } from './wiring.js';

/** What an `@inScope` function does: it opens a scope, calls `use` with the token's service, and disposes the scope. */
export async function inScope(
  { graph, container }: BuildContext,
  token: string,
  inputs: Inputs | undefined,
  use: (service: unknown) => unknown,
): Promise<unknown> {
  if (container.state !== 'open') fail('disposed', 'the container is disposed');
  const scope = new Scope(graph as Wiring, container, inputs);
  const job = scope[MANAGE]();
  let result;
  try {
    result = await scope.run(async () => use(await scope.getAsync(token)));
  } catch (error) {
    job.finish();
    // The caller is given the job's own error, so a failure to dispose can only be a warning.
    await scope.dispose().catch((failure) => warn(reason(failure)));
    throw error;
  }
  job.finish();
  await scope.dispose();
  return result;
}
