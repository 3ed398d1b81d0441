import type { Want } from '../../loader/importing/members.js';
import type { Name, Source } from '../../model/definitions.js';
import type { Position } from '../../model/position.js';
import type { ConfigDocument, Span } from '../text/config-document.js';
import type { PropertyKey } from '../text/property-keys.js';
import type { ScalarText } from '../text/scalar-text.js';

export type MemberKey = 'args' | 'props' | 'calls' | 'init' | 'dispose';

/** What a word in a config stands for. */
export type ConfigSymbol =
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
export type Occurrence = ConfigSymbol & {
  document: ConfigDocument;
  at: Position;
  scalar: ScalarText;
  span: Span | undefined;
};
