import type { ClassRequest } from '../inversify/decorations/add-decorations.js';
import type { Request } from '../loader/finding/locate-all.js';
import type { Binding, Identifier, Made } from '../model/definitions.js';
import { choicesOf, isOff, valuesIn, type Choice } from '../model/merging/cases.js';
import type { Report } from '../model/report.js';
import { importsIn } from '../model/values.js';
import type { Variables } from '../runtime/variables/variables.js';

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
  const requests: ClassRequest[] = [];
  // A rule can put one wrapper in many bindings, and a YAML alias one import in many places.
  const eager = new Set<Request['source']>();
  for (const binding of bindings.values()) {
    const { token, traits } = binding;
    if (isOff(binding, choices.get(token)!)) continue;
    const lazy = isLazy(binding);
    const seen = lazy ? new Set<Request['source']>() : eager;
    const add = (source: Request['source'], hasArgs: boolean): void => {
      if (!seen.has(source)) requests.push({ token, source, lazy, hasArgs });
      seen.add(source);
    };
    for (const made of (choices.get(token) as Made[]).concat(traits.wrap ?? [])) {
      if ('name' in made.source) add(made.source, !!made.args && !made.args.named);
      for (const it of importsIn(valuesIn(made))) add(it, false);
    }
  }
  return requests;
}

export const identifierRequests = (identifiers: readonly Identifier[]): Request[] =>
  identifiers.flatMap(({ name, value }) =>
    value.kind === 'import' ? { source: value, lazy: false, subject: `the identifier of ${name} names` } : [],
  );
