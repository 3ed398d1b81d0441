import type { Draft } from './draft.js';

/** What `castlist migrate` was asked to do. */
export interface MigrationRequest {
  /** The name of an inversify container, or the path of a YAML file of node-dependency-injection. */
  source: string;
  /** The absolute path of the config to write or, with `check`, to compare. */
  config: string;
  check: boolean;
  autowire: boolean;
  /** The absolute folders given with `--root`. */
  roots: string[];
  /** The environment given with `--env`. */
  env: string | undefined;
}

/** A binding of the source that the config does not have. */
export interface LeftBinding {
  id: string;
  /** Why it was not moved, and what to do about it. */
  reason: string;
  /** What may go wrong while it stays. Several bindings may share one risk, which is also among the notes. */
  risk?: string | undefined;
}

export interface Difference {
  token: string;
  message: string;
}

/** The outcome of a migration. Nothing has been written yet. */
export interface Migration {
  /** The files to write, the main config first. Empty for a check. */
  drafts: Draft[];
  moved: string[];
  left: LeftBinding[];
  differences: Difference[];
  /** What the user has to know or do, besides the bindings that are left. */
  notes: string[];
  /** The old library could not be asked, so some of the config was compared with nothing. */
  isUnproven?: boolean;
}
