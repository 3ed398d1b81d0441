import type { Finder } from '../loader/finding/finder.js';
import type { Loading } from '../loader/load-all.js';
import { goesByParameters } from './consumer.js';
import type { Declarations, NamedSource } from './scan/scanned-class.js';
import { consumersOf } from './scan/needed-classes.js';
import type { Wired } from './bind-scanned.js';
import type { Declared } from '../model/declared.js';
import type { Callable } from '../model/definitions.js';
import type { Report } from '../model/report.js';
import { failOn, problem, where, type Problem } from '../runtime/problem.js';
import { Sources } from '../sources/sources.js';

/** A module is imported once, so after an edit a class could be given the arguments of another version of itself. */

/** A class or function whose arguments go by the parameters that the plan has read. */
interface Planned {
  token: string;
  source: NamedSource;
  declared: Declared;
  parameters: string;
}

/** The parameters that each class or function had when it was imported. */
const imported = new WeakMap<Callable, string>();

/** As they are written, one on each line. */
function parametersOf(declared: Declared): string | undefined {
  if (!('signatures' in declared) || 'kind' in declared.signatures) return undefined;
  return declared.signatures.map(({ parameters }) => parameters.map((it) => it.spelling).join('\n')).join('\n;');
}

/** Just their names and types. A default is the module's own affair. */
const essenceOf = (parameters: string): string => parameters.replace(/ = .*| /g, '');

const differ = (one: string, other: string): boolean => one !== other && essenceOf(one) !== essenceOf(other);

function changed({ token, source, declared }: Planned, since: string, hint: string): Problem {
  const place = 'at' in declared && declared.at ? ` (${where(declared.at)})` : '';
  const message = `the parameters of "${token}"${place} have changed since ${since}`;
  return problem('unwired', message, source.at, { token, hint });
}

/** `now` has the parameters that its file declares at this moment. */
function problemsOf(planned: Planned, value: Callable, now: string): Problem[] {
  if (!imported.has(value)) imported.set(value, now);
  const atImport = imported.get(value)!;
  if (!differ(atImport, planned.parameters)) return [];
  return differ(atImport, now)
    ? [changed(planned, 'its module was imported', 'Restart the process: a module is imported only once.')]
    : [changed(planned, 'the config was read', 'Reload the container, or restart the process.')];
}

/** A lazy binding is imported long after the plan, so its declaration is read again then. */
async function checkLazy(planned: Planned, { loaded }: Loading, finder: Finder): Promise<void> {
  const { name, kind } = planned.source;
  const value = loaded.get(name)?.value;
  if (!value) return;
  const { groups } = await finder.locate(name, '');
  const now = parametersOf((await Sources.open()).reader().choose(groups, kind));
  failOn(problemsOf(planned, value, now ?? planned.parameters));
}

export function refuseStale(
  { bindings, choices }: Wired,
  declarations: Declarations,
  { loading, finder }: { loading: Loading; finder: Finder },
  report: Report,
): void {
  for (const [token, binding] of bindings) {
    for (const consumer of consumersOf(binding, choices.get(token)!)) {
      const { source } = consumer.piece;
      if (!('name' in source) || !goesByParameters(consumer)) continue;
      const declared = declarations.of(source);
      const parameters = declared && parametersOf(declared);
      if (!declared || parameters === undefined) continue;
      const planned = { token, source, declared, parameters };
      const value = loading.loaded.get(source.name)?.value;
      if (value) report.include(problemsOf(planned, value, parameters));
      else loading.lazy.get(token)?.push(() => checkLazy(planned, loading, finder));
    }
  }
}
