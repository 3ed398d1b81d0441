import { Collector } from './collector.js';
import type { Contents } from './contents.js';
import type { Mention } from './subjects.js';

const gathered = new WeakMap<Contents, Mention[]>();

/** Every mention in every file of a config. One that a YAML alias repeats is there for each use. */
export function mentionsIn(contents: Contents): Mention[] {
  if (!gathered.has(contents)) {
    const mentions = [...contents.layers].flatMap(([file, layer]) => {
      const collector = new Collector(contents, file);
      collector.layer(layer);
      collector.strays();
      return collector.mentions;
    });
    gathered.set(contents, mentions);
  }
  return gathered.get(contents)!;
}

/** The mentions that touch an offset of a file. The @ of a reference counts as a part of it. */
export function mentionsAt(contents: Contents, path: string, offset: number): Mention[] {
  return mentionsIn(contents).filter(({ kind, page, spelling, span }) => {
    if (page.path !== path || !span) return false;
    const prefixed = (kind === 'reference' || kind === 'tag') && spelling.text.startsWith('@');
    const { start, end } = spelling.written(prefixed ? { ...span, start: 0 } : span);
    return start <= offset && offset <= end;
  });
}
