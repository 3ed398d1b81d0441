import type { Finder } from '../loader/finding/finder.js';
import type { Loading } from '../loader/load-all.js';
import { callSignatures, type Declared, type Type } from '../model/declared.js';
import type { Callable } from '../model/definitions.js';
import { once } from '../model/groups.js';
import type { Report } from '../model/report.js';
import { failOn, problem, where, type Problem } from '../runtime/problem.js';
import { Sources } from '../sources/sources.js';
import type { ConfigDeclarations, NamedSource } from './config-declarations.js';
import { goesByParameters, type Consumer, type InjectionPoint } from './consumer.js';
import { present } from './matching/match-type.js';
import { propertiesOf } from './matching/object-properties.js';
import { withMembers } from './parameters/argument.js';
import { resolveSignature } from './parameters/resolve-signature.js';
import { allConsumers, type BoundConfig } from './scan/bind-scanned.js';

// Node imports a module only once, but its source is read again at each reload. After an edit, a class could therefore be
// given the arguments of a newer version of itself. This file refuses that.

/** A class or function whose arguments go by the parameters that the plan has read. */
interface PlannedCall {
  token: string;
  source: NamedSource;
  declared: Declared;
  spellings: Spellings;
  /** The objects of dependencies that the plan fills member by member. */
  objects: ObjectPath[];
}

/** Leads to an object of dependencies: the index of a parameter, then the names of members. */
type ObjectPath = [index: number, ...names: string[]];

/** What the arguments go by, as it is written: the parameters under `''`, and the members of each object under its path. */
type Spellings = Map<string, string>;

/** What each class or function declared when it was imported. An object is added when a plan first fills it. */
const imported = new WeakMap<Callable, Spellings>();

/** The parameters of a class or function as they are written, one on each line. */
function parametersOf(declared: Declared): string | undefined {
  if (!('signatures' in declared) || 'kind' in declared.signatures) return undefined;
  return declared.signatures.map(({ parameters }) => parameters.map((it) => it.spelling).join('\n')).join('\n;');
}

const pathOf = ({ parent, index, parameter }: InjectionPoint): ObjectPath =>
  parent ? [...pathOf(parent), parameter.name!] : [index];

function filledObjects(consumer: Consumer, declared: Declared, { index }: BoundConfig, loading: Loading): ObjectPath[] {
  if (!callSignatures(declared).some((it) => it.parameters.some(({ type }) => propertiesOf(type)))) return [];
  const loaded = loading.loaded.get((consumer.piece.source as NamedSource).name);
  const args = withMembers(resolveSignature(consumer, { index, loaded })?.args ?? []);
  return args.filter(({ members }) => members).map(({ point }) => pathOf(point));
}

/** The members of the object that `names` lead to from `type`. Their order does not change the arguments. */
function membersAt(type: Type | undefined, [name, ...rest]: readonly string[]): string[] {
  const members = (type && propertiesOf(present(type))) ?? [];
  if (name === undefined) return members.map(({ text }) => text).sort();
  return membersAt(members.find((it) => it.name === name)?.type, rest);
}

function spellingsOf(declared: Declared, objects: readonly ObjectPath[]): Spellings | undefined {
  const parameters = parametersOf(declared);
  if (parameters === undefined) return undefined;
  const spellings = new Map([['', parameters]]);
  for (const [index, ...names] of objects) {
    const members = callSignatures(declared).flatMap((it) => membersAt(it.parameters[index]?.type, names));
    spellings.set([index, ...names].join('.'), members.join('\n'));
  }
  return spellings;
}

/** Leaves only the names and types, since an edited default does not change the arguments. */
const withoutDefaults = (parameters: string): string => parameters.replace(/ = .*| /g, '');

const differ = (atImport: Spellings, other: Spellings): boolean =>
  [...other].some(([path, text]) => withoutDefaults(text) !== withoutDefaults(atImport.get(path)!));

function changed({ token, source, declared }: PlannedCall, since: string, hint: string): Problem {
  const place = 'at' in declared && declared.at ? ` (${where(declared.at)})` : '';
  const message = `the parameters of "${token}"${place} have changed since ${since}`;
  return problem('unwired', message, source.at, { token, hint });
}

/** `now` has the parameters that its file declares at this moment. */
function problemsOf(planned: PlannedCall, value: Callable, now: Spellings): Problem[] {
  const atImport = once(imported, value, (): Spellings => new Map());
  for (const [path, text] of now) once(atImport, path, () => text);
  if (!differ(atImport, planned.spellings)) return [];
  return differ(atImport, now)
    ? [changed(planned, 'its module was imported', 'Restart the process: a module is imported only once.')]
    : [changed(planned, 'the config was read', 'Reload the container, or restart the process.')];
}

/** A lazy binding is imported long after the plan, so its declaration is read again then. */
async function checkLazy(planned: PlannedCall, { loaded }: Loading, finder: Finder): Promise<void> {
  const { name, kind } = planned.source;
  const value = loaded.get(name)?.value;
  if (!value) return;
  const { groups } = await finder.locate(name, '');
  const now = spellingsOf((await Sources.open()).reader().choose(groups, kind), planned.objects);
  failOn(problemsOf(planned, value, now ?? planned.spellings));
}

/** Reports each class or factory whose declared parameters differ from those that it had when it was imported. */
export function refuseStale(
  bound: BoundConfig,
  declarations: ConfigDeclarations,
  loading: Loading,
  finder: Finder,
  report: Report,
): void {
  for (const consumer of allConsumers(bound).filter(goesByParameters)) {
    const [{ token }, { source }] = [consumer.binding, consumer.piece];
    if (!('name' in source)) continue;
    const declared = declarations.of(source);
    if (!declared) continue;
    const objects = filledObjects(consumer, declared, bound, loading);
    const spellings = spellingsOf(declared, objects);
    if (!spellings) continue;
    const planned = { token, source, declared, spellings, objects };
    const value = loading.loaded.get(source.name)?.value;
    if (value) report.include(problemsOf(planned, value, spellings));
    else loading.lazy.get(token)?.push(() => checkLazy(planned, loading, finder));
  }
}
