import type { Binding } from '../../model/definitions.js';
import type { Unsettled } from '../../model/plan/plan.js';
import type { Report } from '../../model/report.js';
import { isEmpty } from '../matching/match-type.js';
import type { Argument } from '../parameters/argument.js';
import { referredNames } from '../scan/bind-scanned.js';
import { partOfType } from './composed-types.js';
import { describeOutcome, injectedBy, isLeftOut, noteOf, quoted, tokensOf } from './doubt.js';
import type { DoubtContext, DoubtRule, MatchedArgument } from './doubt.js';
import { foreignDecorator } from './foreign-decorators.js';
import { memberTwice, sameObjectTwice } from './given-twice.js';
import { optionalMake } from './optional-make.js';
import { otherPackageVersion } from './package-versions.js';
import { relatedTypeArguments } from './passed-over.js';
import { noteTaggedTestDouble, testDouble } from './test-doubles.js';
import { computedType, hiddenBase, unknownDefaults } from './uncertain-types.js';
import { noteUnknownTypes, reportUnreadable } from './unreadable-types.js';
import { madeByItsDependency, optionalGetsScanned, subclassForBase } from './wrong-choice.js';

/** Every kind of doubt about a parameter that can be told without a compiler. */
const RULES: DoubtRule[] = [
  relatedTypeArguments,
  otherPackageVersion,
  hiddenBase,
  computedType,
  unknownDefaults,
  partOfType,
  optionalMake,
  subclassForBase,
  optionalGetsScanned,
  madeByItsDependency,
  foreignDecorator,
  sameObjectTwice,
  memberTwice,
  testDouble,
];

/** Reports where autowiring's answer may not be the one that the author meant. */
export class Doubts {
  readonly #context: DoubtContext;
  readonly #isForTool: boolean;

  constructor(context: Omit<DoubtContext, 'referred'>, isForTool: boolean) {
    this.#context = { ...context, referred: referredNames(context.bound) };
    this.#isForTool = isForTool;
  }

  /** Reports the doubts about one argument. For a list or an omission, it gives a tool what is left to ask the compiler. */
  ofArgument(argument: Argument, siblings: readonly Argument[], report: Report): Unsettled | undefined {
    if (!argument.match) return undefined;
    const matched = argument as MatchedArgument;
    const context = this.#context;
    const unreadable = reportUnreadable(matched, context, report);
    if (argument.isSettled) return undefined;
    const doubts = RULES.flatMap((rule) => rule(matched, context, siblings) ?? []);
    for (const doubt of doubts) report.note({ ...noteOf(argument, doubt), warns: true });
    const named = [...unreadable, ...doubts.flatMap(({ passedOver = [] }) => passedOver)];
    return this.#isForTool ? this.#unsettled(matched, named) : undefined;
  }

  /** Reports the doubts about a binding as a whole. */
  ofBinding(binding: Binding, report: Report): void {
    noteUnknownTypes(binding, this.#context, report);
    noteTaggedTestDouble(binding, this.#context, report);
  }

  #unsettled(argument: MatchedArgument, named: readonly string[]): Unsettled | undefined {
    const { match, point } = argument;
    if (match.kind !== 'all' && !(isEmpty(match) && isLeftOut(argument))) return undefined;
    const { token } = point.consumer.binding;
    // A binding that has the type was weighed, even if its count of 0 keeps it out of the list.
    const weighed = match.kind === 'all' ? this.#context.bound.index.candidates.covered(match.type, token) : [];
    return {
      considered: [token, ...named, ...tokensOf([...injectedBy(match), ...weighed])],
      doubt: (tokens) =>
        noteOf(argument, {
          finding: `${describeOutcome(argument)}, but the compiler would also accept ${quoted(tokens)} as ${match.type.text}`,
          otherwise: 'If not, say implements on the class or its binding, or name the services in args.',
        }),
      unanswered: () =>
        noteOf(argument, {
          finding: `${describeOutcome(argument)}, but the types are too deep for the compiler to tell what else it would accept as ${match.type.text}`,
          otherwise: 'If not, name the services in args.',
        }),
    };
  }
}
