import type { CompletionItem } from 'vscode-languageserver';
import type { Page } from '../text/page.js';
import { escape, quoted } from '../text/quoting.js';
import type { View } from '../workspace/view.js';
import { cursorAt, type Cursor } from './cursor.js';
import { offersFor } from './offers.js';
import { slotsAt, type Offer } from './slots.js';

/** An offer as an edit that ends at the cursor. Plain text that cannot stay so is written again in quotes. */
function itemOf(offer: Offer, { typed, style }: Cursor, page: Page, offset: number): CompletionItem {
  const kept = typed.slice(0, typed.length - offer.typed.length);
  // Quotes could not take in the rest of a word that the cursor is within.
  const endsHere = /^[\s,\]}:]?$/.test(page.text.slice(offset, offset + 1));
  const whole = endsHere ? quoted(kept + offer.text, style, page.format) : undefined;
  const replaced = whole ? typed : offer.typed;
  const written = page.text.startsWith(replaced, offset - replaced.length) ? replaced : escape(replaced, style);
  const start = Math.max(offset - written.length, page.lineAround(offset).start);
  return {
    label: offer.text,
    kind: offer.kind,
    detail: offer.detail,
    sortText: `${offer.later ? 1 : 0}${offer.text}`,
    filterText: whole ? kept + offer.text : escape(offer.text, style),
    textEdit: { range: page.range({ start, end: offset }), newText: whole ?? escape(offer.text, style) },
  };
}

/** What may be typed at an offset. `views` has one for each config that the file is a part of. */
export async function complete(page: Page, offset: number, views: readonly View[]): Promise<CompletionItem[]> {
  const cursor = views.length ? cursorAt(page, offset) : undefined;
  if (!cursor) return [];
  const items = new Map<string, CompletionItem>();
  for (const slot of slotsAt(cursor)) {
    for (const view of views) {
      for (const offer of await offersFor(slot, cursor, view)) {
        if (!items.has(offer.text)) items.set(offer.text, itemOf(offer, cursor, page, offset));
      }
    }
  }
  return [...items.values()];
}
