/** Node parses a module's URL again for each of its imports, and the URL of these modules holds all their text. */
const GROUP = 16;

/** A module that exports the namespace of each of these, as `m0`, `m1` and so on. */
function gathering(specifiers: string[]): string {
  const source = specifiers.map((it, index) => `export * as m${index} from ${JSON.stringify(it)};`).join('');
  return `data:text/javascript,${encodeURIComponent(source)}`;
}

/** Imports modules as the static imports of one: the host fetches them side by side, and runs them in order. */
export async function importTogether(specifiers: string[]): Promise<unknown[]> {
  const groups: string[] = [];
  for (let start = 0; start < specifiers.length; start += GROUP) {
    groups.push(gathering(specifiers.slice(start, start + GROUP)));
  }
  const all = await import(gathering(groups));
  return specifiers.map((_, index) => all[`m${Math.floor(index / GROUP)}`][`m${index % GROUP}`]);
}

/**
 * A tool that runs castlist's own code, as Vite does when it inlines it, has put its own function in the place of
 * `import`. The imports of a `data:` module would pass that tool by, and give second copies.
 */
export const canImportTogether = /\bimport\(/.test(String(importTogether));
