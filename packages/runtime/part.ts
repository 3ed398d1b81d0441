import { some } from './nearest.js';
import { fail } from './problem.js';
import type { Lifetime } from './recipe.js';

/** What a container that was made with `only` knows of the rest of its config. Compiled wiring writes this out. */
export interface Part {
  /** The entries of `only`, as they were written. */
  only: readonly string[];
  /** The tokens that it may not hold and, as `@tag`, the tags of which it lacks a member. */
  outside: readonly string[];
  /** The inputs among those tokens, each with its scope. An overridden input is a transient. */
  inputs?: readonly (readonly [token: string, scope: Lifetime])[];
}

/** Says why a part lacks a token or `@tag`, and how to get it. */
export function outsideHint({ only }: Part, id: string): string {
  const entry = id.startsWith('@') ? `@all(${id.slice(1)})` : id;
  return `The config has it, but with only, the container holds just ${some(only)} and what is needed there. Add ${entry} to only, or pass --only '${entry}'.`;
}

/** Refuses a token or `@tag` that lies outside a part. Of a tag, the members at hand would pass for all of them. */
export function refuseOutside(part: Part, id: string): never {
  const token = id.replace(/^@/, '');
  const message = token === id ? `"${token}" is not bound` : `not all the members of the tag ${token} are bound`;
  return fail('unknown-token', message, {}, { token, hint: outsideHint(part, id) });
}

/** Refuses a class or symbol, given as its `label`. What lies outside a part is not imported, so any of that may be meant. */
export function refuseUnmapped({ only }: Part, label: string): never {
  const hint = `With only, the container holds just ${some(only)} and what is needed there, and has not imported the rest. Add the token or tag to only, and ask for that.`;
  return fail('unknown-token', `the tokens of ${label} are not known`, {}, { hint });
}
