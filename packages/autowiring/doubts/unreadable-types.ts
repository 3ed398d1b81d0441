import type { Binding } from '../../model/definitions.js';
import type { Report } from '../../model/report.js';
import { implementsOf, sourceOf } from '../matching/binding-types.js';
import { countOf, RANKS, type UnreadCandidate } from '../matching/candidates.js';
import { isNamed } from '../matching/match-type.js';
import { argumentLine, placeOf } from '../messages/config-lines.js';
import { describeParameter, parameterProblem } from '../messages/parameter-problems.js';
import { describeOutcome, quoted, tokensOf, type DoubtContext, type MatchedArgument } from './doubt.js';

// What autowiring says where a type cannot be read. Neither `@auto()` nor `@default()` silences it.

/**
 * Reports the bindings that a parameter may have missed because a type cannot be read, and gives their tokens. That is a
 * problem if the unreadable type has the name of the wanted one. It is a warning if the name is only a guess, as for a
 * factory that declares no result, or if the parameter has a binding of the config anyway.
 */
export function reportUnreadable(argument: MatchedArgument, context: DoubtContext, report: Report): string[] {
  const { point, match } = argument;
  const { token } = point.consumer.binding;
  const missed = missedBy(argument, context).filter(({ binding }) => binding.token !== token);
  if (!missed.length) return [];
  const tokens = [...new Set(missed.map(({ binding }) => binding.token))];
  const reasons = [...new Set(missed.map(({ unread }) => unread.reason))].join('; ');
  const verb = match.type.kind === 'unread' ? 'does not get' : 'passes over';
  const finding = `${describeOutcome(argument)}, and ${verb} ${quoted(tokens)}, since a type cannot be read: ${reasons}`;
  const cures = [...new Set(missed.flatMap(({ unread }) => unread.cure ?? []))];
  const line = argumentLine(point, match.kind === 'all' ? '@all(tag)' : `@${tokens[0]}`);
  const hint = [...cures, cures.length ? `Or ${line}.` : `Make the type readable, or ${line}.`].join(' ');

  const hasBinding = match.kind === 'one' && match.chosen.rank !== 'scanned';
  if (!hasBinding && missed.some(({ isByName }) => isByName))
    report.include([parameterProblem(point, 'unwired', finding, hint)]);
  else
    report.note({
      message: `${describeParameter(point)} ${finding}. ${hint}`,
      at: placeOf(point.consumer),
      token,
      warns: true,
    });
  return tokens;
}

function missedBy({ match, point }: MatchedArgument, { bound }: DoubtContext): UnreadCandidate[] {
  const { candidates } = bound.index;
  const { type } = match;
  if (type.kind === 'unread') {
    const namesakes = (type.mayBe ?? []).flatMap((name) => [
      ...candidates.named(name),
      ...candidates.unreadNamed(name),
    ]);
    return namesakes.map(({ binding, rank }) => ({ binding, rank, unread: type, isByName: true }));
  }
  if (!isNamed(type) || match.kind === 'several') return [];
  const unread = candidates.unreadNamed(type.named.name);
  if (!unread.length) return [];
  const known = new Set(tokensOf(candidates.covered(type, point.consumer.binding.token)));
  return unread.filter(({ binding, rank }) => {
    if (known.has(binding.token)) return false;
    if (match.kind === 'one') return RANKS.indexOf(rank) <= RANKS.indexOf(match.chosen.rank);
    return match.kind === 'none' || countOf(binding) > 0;
  });
}

/** Warns where a binding has no known type, so that another may be chosen in its place. */
export function noteUnknownTypes(binding: Binding, { bound }: DoubtContext, report: Report): void {
  const { token } = binding;
  const { index, scanned, bindings } = bound;
  const stated = index.types.stated(binding);
  if (stated?.kind === 'unread') {
    const message = `the type that "${token}" implements cannot be read, so autowiring goes without it: ${stated.reason}.`;
    report.note({ message, at: implementsOf(binding)!.at, token, warns: true });
  }

  // The config binds `clock` to something of unknown type, and the scanned class Clock is bound too, under a longer token.
  const scannedClass = scanned.byToken.get(token);
  if (!scannedClass || scanned.byToken.has(scannedClass.shortToken)) return;
  const namesake = bindings.get(scannedClass.shortToken);
  if (!namesake || (sourceOf(namesake)?.kind ?? 'broken') === 'broken' || implementsOf(namesake)) return;
  if (index.types.of(namesake.token).length && !index.types.unreadOf(namesake).length) return;
  const { text } = scannedClass.source.name;
  const finding = `the type of "${namesake.token}" is not known, so the scanned ${text} is bound beside it`;
  report.note({
    message: `${finding}. If it is that class, say implements: ${text}.`,
    at: namesake.at,
    token: namesake.token,
    warns: true,
  });
}
