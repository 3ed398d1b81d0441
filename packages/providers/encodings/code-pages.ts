// Nothing in a file says which code page it is in, and castlist reads Windows-1252. Text in another script then comes
// out as runs of accents and signs that no Western language has. These patterns are over text that was read that way.

/** The accented letters of each language, or family of them. */
const ALPHABETS = ['äöüßåæøõšžé', 'àâæçéèêëîïôœùûüÿ', 'áéíóúñüç', 'áâãàçéêíóôõú', 'áðéíóúýþæö', 'àèéìòùóí'];
/** Cyrillic read as Windows-1252 gives words with no ASCII letter. These are the few Western words like that. */
const ACCENTS_ALONE = /^([äöüßåæøõšžé]+|[áéíóúñü]+|[éèàùçöüñß]+|[éèêë]+|þ[áðéíóúýæö]+|æð|çã)$/;
const VOWELS_IN_ORDER = /^(?=.{4})à?á?â?ã?ä?å?è?é?ê?ë?ì?í?î?ï?ò?ó?ô?õ?ö?ù?ú?û?ü?$/;

const OPENING = /^[«»‹›„‚“”‘’—–…•\xA0]*[¿¡]?[«“]?/;
const CLOSING = /[®™©°ºª²³†€]?[«»‹›“”‘’—–…•\xA0]*$/;
/** Punctuation that may stand between accented letters: an apostrophe, a dash, an ellipsis or a no-break space. */
const JOINER = /[’—–…\xA0]/;
const JOINER_IN_WORD = /[’—–…\xA0´·\xAD]/;
/** Signs that stand together, as in ±½, €€€ or µ². */
const SIGNS = /^((.)\2*|[€£¥¢©®™]+|[¼½¾]+|[±×£€][¼½¾]|[×±][£€µ])$/;
const LONGEST_RUN = 200;

/** Shift JIS: bytes that Windows-1252 lacks, a kana, or a word of two or more pairs that each begin with a lead byte. */
const LEAD = '‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ';
const JAPANESE = new RegExp(
  `[\\x81\\x8D\\x8F\\x90\\x9D]|[ƒˆ˜‰][@-~]|(?<![a-zA-Z\\x80-\\uFFFF])(?![“‘][a-zA-Z][’–—…])([${LEAD}][@-~\\x80-\\uFFFF]){2,99}(?![a-zA-Z\\x80-\\uFFFF])`,
);
/** Windows-1250 has Polish and Slovak letters where the West has signs. */
const CENTRAL = /[a-zà-ÿ][³¹¿¾][a-zà-ÿ]|(?<!\w)[£¯][a-zà-ÿ]{3}/;

function isWesternWord(word: string, hasPlainLetter: boolean): boolean {
  if (word.length < 2) return true;
  const lower = word.toLowerCase();
  if (!/^[à-öø-ÿßœšž]+$/.test(lower)) return SIGNS.test(word);
  if (ACCENTS_ALONE.test(lower) || VOWELS_IN_ORDER.test(lower)) return true;
  return hasPlainLetter && word.length <= 4 && ALPHABETS.some((it) => [...lower].every((char) => it.includes(char)));
}

/** Whether a run of non-ASCII characters could be Western text. `touches` says that an ASCII letter is beside it. */
export function isWesternRun(run: string, touches: boolean): boolean {
  const words = run.slice(0, LONGEST_RUN).replace(OPENING, '').replace(CLOSING, '');
  return SIGNS.test(words) || words.split(touches ? JOINER_IN_WORD : JOINER).every((it) => isWesternWord(it, touches));
}

/** The offset of the first text that cannot be Western, if there is any. */
export function firstForeign(text: string): number | undefined {
  const found = [text.search(JAPANESE), text.search(CENTRAL)].filter((index) => index >= 0);
  for (const { 0: run, index } of text.matchAll(/[^\0-\x7F]+/g)) {
    const touches = /[a-z]/i.test((text[index - 1] ?? '') + (text[index + run.length] ?? ''));
    if (!isWesternRun(run, touches)) return Math.min(index, ...found);
  }
  return found.length ? Math.min(...found) : undefined;
}
