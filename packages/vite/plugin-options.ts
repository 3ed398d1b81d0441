import { fileURLToPath } from 'node:url';
import type { GenerateFlags } from '../cli/generated-file.js';
import { checkOptions } from '../loader/for-name.js';
import { fail } from '../runtime/problem.js';

/** The options of the Vite plug-in. Paths start from Vite's `root`. */
export interface CastlistOptions {
  /** The `.ts`, `.js` or `.mjs` file to write, from which the application imports `createContainer`. */
  out: string | URL;
  /** The config file. Default: `castlist.{yaml,yml,json,properties}`. */
  config?: string | URL | undefined;
  /** An environment, or several: `'production,eu'`. Default: `CASTLIST_ENV`; else `NODE_ENV`, if it has an overlay. */
  env?: string | readonly string[] | undefined;
}

const hint = "Write castlist({ out: 'src/wiring.ts' }).";

function pathOf(name: string, given: unknown): string {
  if (given instanceof URL) return fileURLToPath(given);
  return typeof given === 'string' && given ? given : fail('invalid-value', `${name} must be a path`, {}, { hint });
}

/** The flags of the `compile` that the options stand for. */
export function flagsOf(options: CastlistOptions): GenerateFlags {
  checkOptions(options ?? {}, ['out', 'config', 'env'], hint);
  const out = pathOf('out', options?.out);
  if (!/(?<!\.d)\.m?[jt]s$/.test(out)) fail('invalid-value', 'out must be a .ts, .js or .mjs file', {}, { hint });
  const { config, env } = options;
  if (env !== undefined && [env].flat().some((it) => typeof it !== 'string')) {
    fail('invalid-value', 'env must be the name of an environment, or a list of them');
  }
  return {
    out,
    config: config === undefined ? undefined : pathOf('config', config),
    env: env === undefined ? undefined : [env].flat().join(),
    import: false,
    bundled: true,
  };
}
