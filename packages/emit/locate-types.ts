import { Locator, type Interpretation } from '../loader/finding/locator.js';
import type { Name } from '../model/definitions.js';
import { isPath } from '../model/reading/names.js';
import type { SourceView } from '../planner/source-view.js';
import type { Survey } from '../planner/survey.js';
import type { Target } from './imports.js';

/** A type that `implements` names. */
export interface NamedType extends Target {
  /** How many type arguments it needs, which is learnt from the compiler. Each is written as `any`. */
  arity: number;
}

export type NamedTypes = ReadonlyMap<Name, NamedType>;

/** The export that a name means. Types do not exist at run time, so if the name gives none, the source is read. */
async function membersOf(reading: Interpretation, sources: SourceView): Promise<string[]> {
  const { module, members, stem } = reading;
  if (members.length && !stem) return members;
  const found = module.file ? (await sources.reader()).typeFinder.pathOf(reading) : undefined;
  // The compiler reports a name that is no type.
  return found ?? (members.length ? members : [stem ?? 'default']);
}

/** Finds the module of each `implements`, without importing it. */
export async function locateTypes(surveys: readonly Survey[]): Promise<NamedTypes> {
  const locator = new Locator({ types: true, disk: surveys[0]?.sources.disk });
  const types = new Map<Name, NamedType>();
  const shared = new Map<string, NamedType | undefined>();
  const find = async (name: Name, sources: SourceView): Promise<NamedType | undefined> => {
    const reading = (await locator.locate(name))[0]?.[0];
    if (reading) return { module: reading.module, members: await membersOf(reading, sources), arity: 0 };
    // A package may hold nothing but types, which only the compiler can find.
    if (name.module === undefined || isPath(name.module)) return undefined;
    return { module: { specifier: name.module }, members: name.members.length ? name.members : ['default'], arity: 0 };
  };
  for (const { plan, report, sources } of surveys) {
    for (const { implements: name } of plan.services.values()) {
      if (!name || name.given) continue;
      const key = [name.text, ...name.roots].join('\0');
      if (!shared.has(key)) shared.set(key, await find(name, sources).catch((error) => report.absorb(error)));
      const type = shared.get(key);
      if (type) types.set(name, type);
      else report.attempt(() => report.include([locator.notFound(name, 'implements names')]));
    }
  }
  return types;
}
