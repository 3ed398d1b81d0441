/** What a line of YAML or JSON leaves open. */
export interface Unclosed {
  quote: string;
  /** The closing brackets that it lacks, innermost first. */
  brackets: string;
  /** How many more brackets it opens than it closes. */
  depth: number;
  /** Where a comment begins, or the line ends. */
  end: number;
}

/** Quoted text, a comment, a bracket, or a word, within which a quote is a letter like any other. */
const PARTS = /"(?:[^"\\]|\\.?)*("?)|'(?:[^']|'')*('?)|(?<!\S)#.*|\/[/*].*|[[\]{}]|[^\s[\]{},:]+/g;

export function unclosed(line: string): Unclosed {
  const open: string[] = [];
  const result = { quote: '', brackets: '', depth: 0, end: line.length };
  for (const { 0: part, 1: double, 2: single, index } of line.matchAll(PARTS)) {
    if (double === '' || single === '') result.quote = part[0]!;
    else if (part === '[' || part === '{') open.unshift(part === '[' ? ']' : '}');
    else if (part === ']' || part === '}') open.shift();
    else if (/^(#|\/[/*])/.test(part)) result.end = index;
    result.depth += +/^[[{]/.test(part) - +/^[\]}]/.test(part);
  }
  return { ...result, brackets: open.join('') };
}

export const indentOf = (line: string): number => line.search(/\S|$/);

export const isBlank = (line: string): boolean => /^\s*(#|\/\/|$)/.test(line);

/** Closes what half-typed lines leave open. Nothing that was there changes its line or column. */
export function closeLines(text: string): string {
  const lines = text.split('\n');
  const filled = lines.flatMap((line, index) => (isBlank(line) ? [] : { line, index, ...unclosed(line) }));
  let surplus = filled.reduce((sum, { depth }) => sum + depth, 0);
  const suspects = filled.flatMap((it, place) => {
    const below = filled[place + 1]?.line ?? '';
    const deeper = indentOf(below) - indentOf(it.line);
    const closesBelow = /^\s*[,\]}]/.test(below) && deeper >= 0;
    const breaksOff = !!it.quote || (!/[,[{]\s*$/.test(it.line.slice(0, it.end)) && !closesBelow);
    const isLeft = deeper <= 0 && !closesBelow;
    return it.quote || (it.brackets && (breaksOff || isLeft)) ? { ...it, rank: 2 * +breaksOff + +isLeft } : [];
  });
  // A list or map may continue on later lines. So close only as many brackets as the whole text lacks, likeliest first.
  for (const { line, index, end, quote, brackets } of suspects.sort((a, b) => b.rank - a.rank || b.index - a.index)) {
    const closing = brackets.slice(0, Math.max(0, surplus));
    surplus -= closing.length;
    lines[index] = line.slice(0, end) + quote + closing;
  }
  return lines.join('\n');
}
