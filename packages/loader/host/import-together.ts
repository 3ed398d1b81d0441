/** Imports modules as the static imports of one module: the host fetches them side by side, and runs them in order. */
export async function importTogether(specifiers: string[]): Promise<unknown[]> {
  const source = specifiers.map((it, index) => `export * as m${index} from ${JSON.stringify(it)};`).join('');
  const all = await import(`data:text/javascript,${encodeURIComponent(source)}`);
  return specifiers.map((_, index) => all[`m${index}`]);
}

/**
 * False if a tool has replaced `import` in castlist's own code, as Vite does when it inlines it. The imports of a
 * `data:` module would bypass that tool, and give second copies of modules.
 */
export const canImportTogether = /\bimport\(/.test(String(importTogether));
