import type { ConfigFix, Note } from '../../model/report.js';
import { some } from '../../runtime/nearest.js';
import type { Consumer } from '../consumer.js';
import type { ImportedClasses } from '../imported-classes.js';
import type { Candidate } from '../matching/candidates.js';
import type { Match } from '../matching/match-type.js';
import { argumentFix, argumentLine, placeOf } from '../messages/config-lines.js';
import { describeParameter } from '../messages/parameter-problems.js';
import type { Argument } from '../parameters/argument.js';
import type { BoundConfig } from '../scan/bind-scanned.js';

/** A reason to think that the author meant a parameter to get something else. It never changes what the parameter gets. */
export interface Doubt {
  /** Continues a sentence that begins with the parameter: what it gets, and what else it could have been. */
  finding: string;
  /** A sentence that says how to get the other result. */
  otherwise: string;
  /** The tokens that it passes over. The compiler's audit does not name them again. */
  passedOver?: string[];
  /** The entry of `args` that gives the other result, which the editor offers as a second quick fix. */
  alternative?: ConfigFix['value'] | undefined;
}

/** An argument that was filled, or left out, by its type. */
export type MatchedArgument = Argument & { match: Match };

export interface DoubtContext {
  bound: BoundConfig;
  imported: ImportedClasses;
  /** The tokens that some binding of the config refers to. */
  referred: ReadonlySet<string>;
  /** The scanned classes that seem to be meant for tests, each with the reason. */
  testDoubles: ReadonlyMap<string, string>;
}

/** One kind of doubt. `siblings` are all the arguments of the same constructor or factory. */
export type DoubtRule = (
  argument: MatchedArgument,
  context: DoubtContext,
  siblings: readonly Argument[],
) => Doubt | undefined;

export const tokensOf = (candidates: readonly Candidate[]): string[] => [
  ...new Set(candidates.map((it) => it.binding.token)),
];

export const quoted = (tokens: readonly string[]): string => some(tokens.map((it) => `"${it}"`));

/** The candidates that a parameter gets. */
export function injectedBy(match: Match): Candidate[] {
  if (match.kind === 'one') return [match.chosen];
  return match.kind === 'all' ? match.members : [];
}

/** Whether a parameter gets nothing, not even an empty list. */
export const isLeftOut = ({ values }: Argument): boolean => !values || values[0]?.kind === 'literal';

/** What a parameter gets, in words that follow its name. */
export function describeOutcome(argument: MatchedArgument): string {
  const tokens = tokensOf(injectedBy(argument.match));
  if (argument.members) return 'is filled member by member';
  if (tokens.length) return `gets ${quoted(tokens)}`;
  return isLeftOut(argument) ? 'is left out' : 'gets an empty list';
}

/** Whether a case takes the `args` beside its select. It would lose those if a quick fix gave it its own. */
function sharesArgs({ piece: { args, when } }: Consumer): boolean {
  const last = when?.at(-1);
  return !!args && !!last && !last.select.cases.some(({ value }) => value.args === args);
}

/** A doubt as a note, with the line that confirms what the parameter gets. */
export function noteOf(argument: Argument, { finding, otherwise, alternative }: Doubt): Note {
  const { point } = argument;
  const keep = isLeftOut(argument) ? '@default()' : '@auto()';
  const message = `${describeParameter(point)} ${finding}. If that is right, ${argumentLine(point, keep)}. ${otherwise}`;
  const values = sharesArgs(point.consumer) ? [] : [keep, alternative];
  const fixes = values.flatMap((value) => (value && argumentFix(point, value)) || []);
  return { message, at: placeOf(point.consumer), token: point.consumer.binding.token, fixes };
}
