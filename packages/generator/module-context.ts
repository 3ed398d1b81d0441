import type { Identifiers } from '../emit/code.js';
import type { Imports } from '../emit/imports.js';
import type { StepTypeWriter } from '../emit/step-type-writer.js';
import type { Value } from '../model/definitions.js';
import type { Step } from '../model/plan/plan.js';
import type { Position } from '../model/position.js';

/** What all the parts of one compiled module share as they are written. */
export interface ModuleContext {
  identifiers: Identifiers;
  imports: Imports;
  /** Missing for JavaScript. */
  types: StepTypeWriter | undefined;
  /** The values that need a cast although they are right, and the steps whose results are typed as `any`. */
  casts: ReadonlySet<Value | Step>;
  /** Cases and lazy bindings are imported statically too. */
  sync: boolean;
  /** The getter of each id that some code calls. The others get no name, which a linter would find unused. */
  getters: ReadonlyMap<string, string>;
  /** For each token with a `when`, the name of the constant that says whether it is on. */
  conditions: ReadonlyMap<string, string>;
  /** The code for a position, and the same as text. */
  place(at: Position): { code: string; text: string };
}
