import { once } from '../../model/groups.js';
import { OccurrenceCollector } from './occurrence-collector.js';
import type { ConfigContents } from './config-contents.js';
import type { Occurrence } from './config-symbols.js';

const gathered = new WeakMap<ConfigContents, Occurrence[]>();

/** Every occurrence in every file of a config. One that a YAML alias repeats is listed for each use. */
export function occurrencesIn(contents: ConfigContents): Occurrence[] {
  return once(gathered, contents, () =>
    [...contents.layers].flatMap(([file, layer]) => new OccurrenceCollector(contents, file).collect(layer)),
  );
}

/** The occurrences that touch an offset of a file. The @ of a reference counts as part of it. */
export function occurrencesAt(contents: ConfigContents, path: string, offset: number): Occurrence[] {
  return occurrencesIn(contents).filter(({ kind, document, scalar, span }) => {
    if (document.path !== path || !span) return false;
    const prefixed = (kind === 'reference' || kind === 'tag') && scalar.text.startsWith('@');
    const { start, end } = scalar.written(prefixed ? { ...span, start: 0 } : span);
    return start <= offset && offset <= end;
  });
}
