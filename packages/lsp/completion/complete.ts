import type { CompletionItem } from 'vscode-languageserver';
import { once } from '../../model/groups.js';
import { gather } from '../lists.js';
import type { ConfigDocument } from '../text/config-document.js';
import { escape, quoted } from '../text/quoting.js';
import type { ConfigView } from '../workspace/config-view.js';
import { cursorAt, type Cursor } from './cursor.js';
import { suggestionsFor } from './suggestions.js';
import { targetsAt, type Suggestion } from './completion-targets.js';

/** A suggestion as an edit that ends at the cursor. If the result needs quotes, it rewrites the whole value. */
function itemOf(suggestion: Suggestion, cursor: Cursor, document: ConfigDocument, offset: number): CompletionItem {
  const { typed, style } = cursor;
  const kept = typed.slice(0, typed.length - suggestion.typed.length);
  // Quotes can be added only if the value ends at the cursor.
  const endsHere = /^[\s,\]}:]?$/.test(document.text.slice(offset, offset + 1));
  const whole = endsHere ? quoted(kept + suggestion.text, style, document.format) : undefined;
  const replaced = whole ? typed : suggestion.typed;
  const written = document.text.startsWith(replaced, offset - replaced.length) ? replaced : escape(replaced, style);
  const start = Math.max(offset - written.length, document.lineAround(offset).start);
  return {
    label: suggestion.text,
    kind: suggestion.kind,
    detail: suggestion.detail,
    sortText: `${suggestion.ranksLow ? 1 : 0}${suggestion.text}`,
    filterText: whole ? kept + suggestion.text : escape(suggestion.text, style),
    textEdit: { range: document.range({ start, end: offset }), newText: whole ?? escape(suggestion.text, style) },
  };
}

/** What may be typed at an offset. `views` has one for each config that the file is a part of. */
export async function complete(
  document: ConfigDocument,
  offset: number,
  views: readonly ConfigView[],
): Promise<CompletionItem[]> {
  const cursor = views.length ? cursorAt(document, offset) : undefined;
  if (!cursor) return [];
  const items = new Map<string, CompletionItem>();
  for (const target of targetsAt(cursor)) {
    for (const it of await gather(views, (view) => suggestionsFor(target, cursor, view)))
      once(items, it.text, () => itemOf(it, cursor, document, offset));
  }
  return [...items.values()];
}
