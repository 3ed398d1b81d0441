import type { Want } from '../../loader/members.js';
import type { Name, Source } from '../../model/definitions.js';
import type { Position } from '../../model/position.js';
import type { Page, Span } from '../text/page.js';
import type { PropertyKey } from '../text/property-keys.js';
import type { Spelling } from '../text/spelling.js';
import { Collector } from './collector.js';
import type { Contents } from './contents.js';

export type MemberKey = 'args' | 'props' | 'calls' | 'init' | 'dispose';

/** What a word in a config stands for. */
export type Subject =
  /** In properties, a binding has one for each of its lines. */
  | { kind: 'binding' | 'identifier'; token: string; line?: PropertyKey }
  | { kind: 'reference'; token: string }
  | { kind: 'tag'; tag: string }
  | { kind: 'name'; name: Name; want: Want | 'type' | 'module'; token?: string | undefined }
  /** A parameter, method or property of what `source` makes. With no source, it amends the token's. */
  | { kind: 'member'; key: MemberKey; name: string; token: string; source: Source | undefined }
  /** The last of the members in `@settings#retry.delay`. */
  | { kind: 'field'; token: string; members: string[] }
  | { kind: 'path'; key: 'roots' | 'imports'; text: string };

/** A subject, and its place. It has no span if it is spelt in a way that cannot be traced. */
export type Mention = Subject & { page: Page; at: Position; spelling: Spelling; span: Span | undefined };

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
