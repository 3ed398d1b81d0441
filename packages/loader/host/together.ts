/** Imports modules as the static imports of one: the host fetches them side by side, and runs them in order. */
export async function importTogether(specifiers: string[]): Promise<unknown[]> {
  const source = specifiers.map((it, index) => `export * as m${index} from ${JSON.stringify(it)};`).join('');
  const all = await import(`data:text/javascript,${encodeURIComponent(source)}`);
  return specifiers.map((_, index) => all[`m${index}`]);
}

/**
 * A tool that runs castlist's own code, as Vite does when it inlines it, has put its own function in the place of
 * `import`. The imports of a `data:` module would pass that tool by, and give second copies.
 */
export const canImportTogether = (): boolean => /\bimport\(/.test(String(importTogether));
