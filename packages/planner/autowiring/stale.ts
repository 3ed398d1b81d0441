import { goesByParameters } from '../../model/autowiring/asker.js';
import type { Declarations } from '../../model/autowiring/declarations.js';
import { askersOf } from '../../model/autowiring/needs.js';
import type { Wired } from '../../model/autowiring/wire.js';
import type { Declared, Parameter } from '../../model/declared.js';
import type { Callable, Name, Loaded } from '../../model/definitions.js';
import type { Report } from '../../model/report.js';
import { where } from '../../runtime/problem.js';

/** The parameters that each class or function had when it was first wired. */
const firstSeen = new WeakMap<Callable, string>();

/** Its name and its type as written. A default is the module's own affair. */
const written = ({ text }: Parameter): string => text.replace(/ = .*| /g, '');

function parametersOf(declared: Declared | undefined): string | undefined {
  if (!declared || !('signatures' in declared) || 'kind' in declared.signatures) return undefined;
  return declared.signatures.map(({ parameters }) => parameters.map(written).join()).join(';');
}

/** A module is imported once, so after an edit a reload would give the old class the arguments of the new. */
export function refuseStale(
  { bindings, choices }: Wired,
  declarations: Declarations,
  loaded: ReadonlyMap<Name, Loaded>,
  report: Report,
): void {
  for (const [token, binding] of bindings) {
    for (const asker of askersOf(binding, choices.get(token)!)) {
      const { source } = asker.piece;
      if (!('name' in source) || !goesByParameters(asker)) continue;
      const value = loaded.get(source.name)?.value;
      const declared = declarations.of(source);
      const now = parametersOf(declared);
      if (!value || now === undefined) continue;
      if (!firstSeen.has(value)) firstSeen.set(value, now);
      if (firstSeen.get(value) === now) continue;
      const place = declared && 'at' in declared && declared.at ? ` (${where(declared.at)})` : '';
      const message = `the parameters of "${token}"${place} have changed since its module was imported`;
      report.add('unwired', message, source.at, {
        token,
        hint: 'Restart the process: a module is imported only once.',
      });
    }
  }
}
