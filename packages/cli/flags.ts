import type { WiringOptions } from '../planner/wiring-options.js';
import { NamedParent } from '../inversify/parent/named-parent.js';

/** The flags that every command takes. */
export interface Flags {
  config?: string;
  env?: string;
  root?: string[];
  parent?: string;
  chained?: boolean;
  json?: boolean;
  /** Not every command takes it. */
  only?: string[];
  /** False with `--no-import`. */
  import?: boolean;
}

/** A command's exit status. Status 2, for wrong usage, is set before any command runs. */
export type ExitStatus = 0 | 1;

export function optionsOf({ config, env, root, parent, chained, only, import: imports }: Flags): WiringOptions {
  // The planner imports the parent later, once TypeScript files can be imported. The option's public type does not
  // include `NamedParent`, hence the cast.
  const named = parent === undefined ? undefined : (new NamedParent(parent) as never);
  return { config, env, roots: root, parent: named, chained, only, ...(imports === false && { noImport: true }) };
}
