import type { Injection } from '../../model/injection.js';
import { isToken } from '../../model/keys.js';
import { descriptionOf, label, looseName, nameOf } from '../../runtime/identifier-table.js';
import type { IdentifierLookup } from './identifier-lookup.js';

/** Makes `Commands`, `ICommand` and `command` equal. */
const stem = (name: string): string => looseName(name.replace(/^I(?=\p{Lu}\p{Ll})/u, '')).replace(/s$/, '');

/** The token or tag with members that has nearly the name which an injection asks for. */
function lookalikeOf(injection: Injection, lookup: IdentifierLookup, consumer: string): string | undefined {
  const { identifier, constraints } = injection;
  const name = lookup.nameFor(injection) ?? (typeof identifier === 'function' && !constraints && identifier.name);
  if (!name) return undefined;
  const { services, tags } = lookup.plan;
  const filledTags = [...tags.keys()].filter((tag) => tags.get(tag)!.some(({ token }) => token !== consumer));
  const wanted = stem(name);
  return [...filledTags, ...services.keys()].find((it) => it !== consumer && stem(it) === wanted);
}

/**
 * An `@optional` or a `@multiInject` that matches nothing is legal, so a wrong name would go unnoticed. This words the
 * doubt, if there is reason for one. `target` names the parameter or property, and `consumer` is its token.
 */
export function doubtOfUnmatched(
  injection: Injection,
  target: string,
  consumer: string,
  lookup: IdentifierLookup,
): string | undefined {
  const { identifier, many, optional, constraints } = injection;
  // The author has said what it stands for. A misspelt entry of identifiers gets a note of its own.
  if (lookup.identifiers.mapped(identifier) !== undefined) return undefined;
  const name = lookup.nameFor(injection)!;
  // The config has that very name, but `when` has switched off its token or all its members.
  if (lookup.plan.off.has(name) || lookup.plan.tags.get(name)?.length === 0) return undefined;
  const got = `${target} asks for ${label(identifier)} and gets ${many ? 'an empty list' : 'nothing'}`;
  const lookalike = lookalikeOf(injection, lookup, consumer);
  const written = nameOf(identifier) ?? '@import(./module#export)';
  const mapping = (key: string): string => `identifiers: { ${key}: '${written}' }`;
  if (lookalike) {
    const kind = lookup.plan.services.has(lookalike) ? 'token' : 'tag';
    const cure = constraints ? `bind ${name}: { alias: ${lookalike} }` : `write ${mapping(lookalike)}`;
    return `${got}, though there is the ${kind} ${lookalike}. If that is meant, ${cure}. If not, give it in args or props.`;
  }
  const description = descriptionOf(identifier);
  if (!many || optional || constraints || !description) return undefined;
  const tag = isToken(description) ? description : 'tag';
  return `${got}. Give its members tags: [${tag}]. If it may be empty, add @optional() or write ${mapping(tag)}.`;
}
