import type { Loaded, Name } from '../../model/definitions.js';
import { makersOf, type Choice } from '../../model/merging/cases.js';
import type { Plan, Service } from '../../model/plan/plan.js';
import type { Report } from '../../model/report.js';
import { kindOf } from '../../model/values.js';
import { IdentifierTable, label, type ClassEntry } from '../../runtime/identifier-table.js';

export interface LoadedClasses {
  /** What each token may be made from. */
  choices: ReadonlyMap<string, Choice[]>;
  loaded: ReadonlyMap<Name, Loaded>;
}

/** What a class is called, as far as the config tells. A default export goes by the name of its file. */
export const classNameOf = ({ members, module = '' }: Name): string =>
  members.findLast((it) => it !== 'default') ?? module.replace(/^.*[\\/]|\.[cm]?[jt]sx?$/g, '');

function classEntryOf({ token, binding, implements: type }: Service, { choices, loaded }: LoadedClasses): ClassEntry {
  // An overridden class is never loaded, but those who ask for it should get the override.
  const replaced = binding.source.kind === 'override' ? binding.history.slice(0, -1) : [];
  const sources = [...choices.get(token)!.map((it) => it.source), ...replaced.flatMap((it) => makersOf(it.source))];
  const known = sources.map((source) => {
    if (source?.kind === 'class')
      return source.name.given ?? loaded.get(source.name)?.value ?? classNameOf(source.name);
    const override = source?.kind === 'override' && source.value.kind === 'literal' && source.value.value;
    return typeof override === 'object' && override;
  });
  return [token, ...known, type && classNameOf(type)];
}

/** Fills a table with the plan's classes and the config's `identifiers`, and reports entries that cannot work. */
export function identifierTableOf(plan: Plan, classes: LoadedClasses, report: Report): IdentifierTable {
  const table = new IdentifierTable();
  table.addClasses(() => [...plan.services.values()].map((service) => classEntryOf(service, classes)));
  for (const { name, value, at } of plan.identifiers) {
    // An import that failed has been reported.
    if (value.kind === 'import' && !value.loaded) continue;
    const identifier = value.kind === 'import' ? value.loaded!.value : value.value;
    const earlier = table.mapped(identifier) ?? name;
    if (!['string', 'symbol', 'function'].includes(typeof identifier)) {
      const hint = 'An identifier is a string, a symbol or a class. Name a member, as in @import(./types#TYPES.Db).';
      report.add('invalid-value', `the identifier of "${name}" is ${kindOf(identifier)}`, at, { hint });
    } else if (earlier !== name) {
      const message = `${label(identifier)} is the identifier of both "${earlier}" and "${name}"`;
      report.add('ambiguous-name', message, at, { hint: 'Keep one. For several, give them a tag and map that.' });
    } else table.map(identifier, name);
  }
  return table;
}
