import { serve } from '../../lsp/server.js';
import { fail } from '../../runtime/problem.js';
import { optionsOf, type ExitStatus, type Flags } from '../flags.js';

/** Set by the build. */
declare const VERSION: string;

export async function lsp(flags: Flags): Promise<ExitStatus> {
  if (flags.parent !== undefined) {
    const hint = 'The language server runs none of your code. Leave --parent out.';
    fail('invalid-value', 'only running --parent would tell what it binds', {}, { hint });
  }
  const { config, env, roots } = optionsOf(flags);
  await serve({ config, env, roots }, VERSION);
  // The connection ends the process, with the status that the protocol asks for.
  return new Promise(() => {});
}
