import type { ExportKind } from '../../loader/importing/members.js';
import type { Name, Source } from '../../model/definitions.js';
import type { Position } from '../../model/position.js';
import type { ConfigDocument, Span } from '../text/config-document.js';
import type { PropertyKey } from '../text/property-keys.js';
import type { ScalarText } from '../text/scalar-text.js';

export type MemberKey = 'args' | 'props' | 'calls' | 'init' | 'stop' | 'dispose';

/** What a key or value in a config refers to. */
export type ConfigSymbol =
  /** In a properties file, each line of a binding is an occurrence. */
  | { kind: 'binding' | 'identifier'; token: string; line?: PropertyKey }
  | { kind: 'reference'; token: string }
  | { kind: 'tag'; tag: string }
  | { kind: 'name'; name: Name; want: ExportKind | 'type' | 'module'; token?: string | undefined }
  /** A parameter, method or property of what `source` makes. Without `source`, the token's own source is meant. */
  | { kind: 'member'; key: MemberKey; name: string; token: string; source: Source | undefined }
  /** The last of the members in `@settings#retry.delay`. */
  | { kind: 'field'; token: string; members: string[] }
  /** An item of `scan`, without any leading `!` or `./`. */
  | { kind: 'glob'; glob: string; roots: readonly string[] }
  | { kind: 'path'; key: 'roots' | 'imports'; text: string };

/** A symbol and its position. `span` is missing if the symbol cannot be found in the text as it is written. */
export type Occurrence = ConfigSymbol & {
  document: ConfigDocument;
  at: Position;
  scalar: ScalarText;
  span: Span | undefined;
};
