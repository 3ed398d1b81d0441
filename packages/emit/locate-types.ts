import { readFileSync } from 'node:fs';
import { Locator, type Reading } from '../loader/locate.js';
import type { Name } from '../model/definitions.js';
import { isPath } from '../model/reading/names.js';
import type { Survey } from '../planner/survey.js';
import type { Target } from './imports.js';

/** A type that `implements` names. */
export interface NamedType extends Target {
  /** How many type arguments it needs, once the compiler has said. Each is given as `any`. */
  arity: number;
}

export type NamedTypes = ReadonlyMap<Name, NamedType>;

const DECLARATION =
  /\bexport\s+(?:declare\s+)?(?:abstract\s+)?(?:interface|class|type|enum|namespace)\s+([\p{ID_Continue}$]+)/gu;

/** A type does not exist at run time, so which export a name without one means is read off the source. */
function membersOf({ module, members, stem }: Reading): string[] {
  if (!module.file || (members.length && !stem)) return members.length ? members : ['default'];
  const source = readFileSync(module.file, 'utf8');
  const names = [...new Set([...source.matchAll(DECLARATION)].map((it) => it[1]!))];
  if (members.length) return names.includes(stem!) && !names.includes(members[0]!) ? [stem!, ...members] : members;
  if (names.includes(stem!)) return [stem!];
  if (/\bexport\s+default\b|\bas\s+default\b/.test(source)) return ['default'];
  return [names.length === 1 ? names[0]! : (stem ?? 'default')];
}

/** Finds the module of each `implements`, without importing it. */
export async function locateTypes(surveys: readonly Survey[]): Promise<NamedTypes> {
  const locator = new Locator({ types: true });
  const types = new Map<Name, NamedType>();
  const shared = new Map<string, NamedType | undefined>();
  const find = async (name: Name): Promise<NamedType | undefined> => {
    const reading = (await locator.locate(name))[0]?.[0];
    if (reading) return { module: reading.module, members: membersOf(reading), arity: 0 };
    // A package may hold nothing but types, which only the compiler can find.
    if (name.module === undefined || isPath(name.module)) return undefined;
    return { module: { specifier: name.module }, members: name.members.length ? name.members : ['default'], arity: 0 };
  };
  for (const { plan, report } of surveys) {
    for (const { implements: name } of plan.services.values()) {
      if (!name || name.given) continue;
      const key = [name.text, ...name.roots].join('\0');
      if (!shared.has(key)) shared.set(key, await find(name).catch((error) => report.absorb(error)));
      const type = shared.get(key);
      if (type) types.set(name, type);
      else report.attempt(() => report.include([locator.notFound(name, 'implements names')]));
    }
  }
  return types;
}
