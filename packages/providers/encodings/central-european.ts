// Windows-1250 has its letters where Windows-1252 has other letters, so its text comes out as words, only wrong ones.
// They show by an accent that stands where no Western language puts it. These patterns are over text read as Windows-1252.

const LETTER = '[a-zà-öø-ÿšžœ]';

/** Patterns of misplaced accents, keyed by the Central European letter that was meant. */
const MISPLACED = {
  ă: 'ã[bcdfglnprtv]',
  ą: `${LETTER}¹`,
  ć: `[aeyœó]æ|${LETTER}iæ(?!${LETTER})`,
  č: 'è[aeiouk]|[ae]è|èlen',
  đ: `(?<!${LETTER})ð[aeiou]`,
  ę: `(?:j|[crs]z)ê|ê[dkœæ]|têp|[kw]ê|[zmnwpbc]iê(?!n)|(?<!${LETTER})siê`,
  ě: `ì${LETTER}`,
  ł: `${LETTER}[aeiouyó]³|³${LETTER}{2}|£[óaeu]${LETTER}`,
  ń: `${LETTER}{2}ñ(?![aeiouáéíóú])`,
  ň: '(?<!cr|id|in)[ae]ò',
  ő: `${LETTER}õ(?!e)|õ[rs]`,
  ř: '[ao]ø|pø[ei]',
  ś: 'œ[wæmpr]|œci|[aeiuy]œ',
  ş: `(?<![\\d.]|\\bn)[ºª](?![cf]\\b)${LETTER}`,
  ţ: '[acinu]þ[aeiã]',
  ů: `ù${LETTER}|[dkmpvz]ù`,
  ű: 'û[vkz]|[yz]û',
  ż: `${LETTER}¿|¯${LETTER}{2}`,
};

/** No Western word has an accent from each of these. */
const BOTH_KINDS = [`[áíúýšž]${LETTER}{0,12}[èøìù]`, `[èøìù]${LETTER}{0,12}[áíúýšž]`];

const CENTRAL = new RegExp([...Object.values(MISPLACED), ...BOTH_KINDS].join('|'), 'i');

/** The offset of the first text that is more likely Central European than Western, if there is any. */
export function firstCentralEuropean(text: string): number | undefined {
  return CENTRAL.exec(text)?.index;
}
