import type { Report } from '../model/report.js';
import type { AutowiringInput } from './autowiring-input.js';
import { Autowiring } from './autowiring.js';
import { ConfigDeclarations } from './config-declarations.js';
import { noteDeletedSources } from './doubts/deleted-sources.js';
import { Doubts } from './doubts/doubts.js';
import { findTestDoubles } from './doubts/test-doubles.js';
import { FailedBindings } from './failed-bindings.js';
import { ImportedClasses } from './imported-classes.js';
import { readRuleTypes } from './rules/rule-types.js';
import { bindScanned, type BoundConfig } from './scan/bind-scanned.js';
import { scanClasses } from './scan/scan-classes.js';
import { listScans } from './scan/scan-files.js';
import { unboundClasses } from './scan/scanned-tokens.js';
import { refuseStale } from './stale-imports.js';

/**
 * The autowiring pass. It scans for classes, reads what the config's names declare, applies the rules, binds the scanned classes that some
 * parameter needs, and imports what is bound. The linker then asks the result for the arguments of each class and factory.
 */
export async function autowire(input: AutowiringInput, report: Report): Promise<Autowiring> {
  const { layers, finder, files } = input;
  const reader = await input.sources.reader();
  const scanned = scanClasses(listScans(input, report), reader, files, report);
  const declarations = await ConfigDeclarations.read(layers, scanned, reader, finder);
  const classes = unboundClasses(scanned, layers, declarations);
  const rules = await readRuleTypes(layers, reader, report);

  // A class's inversify decorators can be read only after its import, and may ask for further scanned classes. So binding
  // and importing repeat until an import brings nothing new. Without decorators there is one round.
  const imported = new ImportedClasses(input, declarations);
  let bound: BoundConfig;
  let mayNeedMore: boolean;
  do {
    bound = bindScanned(classes, { ...input, rules, declarations, imported, incomplete: report.incomplete });
    const added = await imported.add(input.requests(bound.bindings, bound.choices));
    mayNeedMore = classes.length > 0 && added.some((it) => bound.awaitsDecorators || imported.of(it)?.decorations);
  } while (mayNeedMore);

  report.adopt(bound.report);
  refuseStale(bound, declarations, imported, finder, report);
  noteDeletedSources(bound, input.sources.disk, report);
  const testDoubles = await findTestDoubles(bound, input, reader);
  const doubts = new Doubts({ bound, imported, testDoubles }, input.isForTool);
  const failed = new FailedBindings(bound, imported, (token) => input.selection.includes(token));
  return new Autowiring(bound, imported, declarations, doubts, failed);
}
