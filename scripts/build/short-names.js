import { readdirSync, readFileSync } from 'node:fs';

/** The letters that minified code uses most come first, since they compress best. */
const LETTERS = 'tesnriocalufhpdgwymbSOjvkxzAEFM';

/**
 * The options with which esbuild shortens the runtime's own properties, whose names end in `_`. A user's minifier cannot
 * know that this is safe. Each file is transformed alone, so all the names are chosen beforehand.
 */
export function shortNames() {
  const files = readdirSync('packages/runtime').sort();
  const uses = files.flatMap((file) => readFileSync(`packages/runtime/${file}`, 'utf8').match(/\b[a-z]+_\b/gi) ?? []);
  const count = (name) => uses.filter((it) => it === name).length;
  const names = [...new Set(uses)].sort((a, b) => count(b) - count(a));
  if (names.length > LETTERS.length) throw new Error('The runtime has more names than there are LETTERS');
  return {
    mangleProps: new RegExp(`^(${names.join('|')})$`),
    mangleCache: Object.fromEntries(names.map((name, index) => [name, LETTERS[index]])),
  };
}
