/** The most imports in one `data:` module. Node parses its URL, which holds all its text, again for each import. */
const GROUP = 16;

/** The URL of a module that exports the namespace of each specifier, as `m0`, `m1` and so on. */
function moduleImporting(specifiers: string[]): string {
  const source = specifiers.map((it, index) => `export * as m${index} from ${JSON.stringify(it)};`).join('');
  return `data:text/javascript,${encodeURIComponent(source)}`;
}

/** Imports modules as the static imports of one: the host fetches them side by side, and runs them in order. */
export async function importTogether(specifiers: string[]): Promise<unknown[]> {
  const groups: string[] = [];
  for (let start = 0; start < specifiers.length; start += GROUP) {
    groups.push(moduleImporting(specifiers.slice(start, start + GROUP)));
  }
  const all = await import(moduleImporting(groups));
  return specifiers.map((_, index) => all[`m${Math.floor(index / GROUP)}`][`m${index % GROUP}`]);
}

/**
 * False if a tool has replaced `import` in castlist's own code, as Vite does when it inlines it. The imports of a
 * `data:` module would bypass that tool, and give second copies of modules.
 */
export const canImportTogether = /\bimport\(/.test(String(importTogether));
