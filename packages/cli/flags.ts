import type { WiringOptions } from '../planner/options.js';
import { NamedParent } from '../inversify/parent/named-parent.js';

/** The flags that every command takes. */
export interface Flags {
  config?: string;
  env?: string;
  root?: string[];
  parent?: string;
  chained?: boolean;
  json?: boolean;
  /** False with `--no-import`. */
  import?: boolean;
}

/** What a command resolves to. A wrong call, status 2, never reaches one. */
export type ExitStatus = 0 | 1;

export function optionsOf({ config, env, root, parent, chained, import: imports }: Flags): WiringOptions {
  // The planner loads it, once TypeScript can be imported. The public type of the option has no room for a name.
  const named = parent === undefined ? undefined : (new NamedParent(parent) as never);
  return { config, env, roots: root, parent: named, chained, ...(imports === false && { noImport: true }) };
}
