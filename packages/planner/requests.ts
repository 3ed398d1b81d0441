import type { Request } from '../loader/finding/locate-all.js';
import type { Binding, Identifier } from '../model/definitions.js';
import { choicesOf, valuesIn, type Choice } from '../model/merging/cases.js';
import type { Report } from '../model/report.js';
import { importsIn } from '../model/values.js';
import type { Variables } from '../runtime/variables/variables.js';

/** `hasArgs` says that the config gives a class all its arguments. */
export type ClassRequest = Request & { hasArgs?: boolean };

export type Choices = Map<string, Choice[]>;

/** The case of each binding that `variables` choose or, without them, every case. */
export function chooseAll(bindings: Map<string, Binding>, variables: Variables | undefined, report: Report): Choices {
  return new Map([...bindings].map(([token, binding]) => [token, choicesOf(binding, variables, report)]));
}

/** What the chosen cases and their wrappers name, in the config's order, which is the order in which modules run. */
export function requestsOf(
  bindings: Map<string, Binding>,
  choices: Choices,
  isLazy: (binding: Binding) => boolean,
): ClassRequest[] {
  return [...bindings].flatMap(([token, binding]) => {
    const made = [...choices.get(token)!, ...(binding.traits.wrap ?? [])];
    const sources = made.flatMap((it) => [...('name' in it.source ? [it.source] : []), ...importsIn(valuesIn(it))]);
    const listed = new Set<unknown>(made.flatMap(({ source, args }) => (args && !args.named ? source : [])));
    // A YAML alias can put one import in many places.
    return [...new Set(sources)].map((source) => ({
      token,
      source,
      lazy: isLazy(binding),
      hasArgs: listed.has(source),
    }));
  });
}

export const identifierRequests = (identifiers: readonly Identifier[]): Request[] =>
  identifiers.flatMap(({ name, value }) =>
    value.kind === 'import' ? { source: value, lazy: false, subject: `the identifier of ${name} names` } : [],
  );
