import { once } from '../../model/groups.js';
import { stat } from '../../project/disk.js';
import { display } from '../../project/paths.js';

/** Reads types as the compiler prints them. */

const QUALIFIED = /import\("([^"]*)"(?:, \{.*?\} \})?\)(?:\.([\p{ID_Continue}$.]*[\p{ID_Continue}$]))?/gu;
const ENDINGS = ['.ts', '.tsx', '.mts', '.cts', '.d.ts', '.d.mts', '.d.cts', '.js', '.mjs', '.cjs', '.jsx'];

const fileOf = (module: string): string =>
  display(ENDINGS.map((ending) => module + ending).find((file) => stat(file)) ?? module);

/** Strips `import("...")` from the types in an error message. Types that share a name each get their file. */
export function plainNames(text: string): string {
  const modules = new Map<string | undefined, Set<string>>();
  for (const [, module, name] of text.matchAll(QUALIFIED)) once(modules, name, () => new Set<string>()).add(module!);
  return text.replace(QUALIFIED, (_, module: string, name?: string) => {
    if (!name) return fileOf(module);
    return modules.get(name)!.size > 1 ? `${name} (${fileOf(module)})` : name;
  });
}

/** The parameters in `[port: number, host?: string]` that need an argument. One with no name is only its type. */
export function requiredIn(tuple: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [piece] of tuple.slice(1, -1).matchAll(/"(?:[^"\\]|\\.)*"|=>|./g)) {
    if (/^[[{(<]$/.test(piece)) depth++;
    else if (/^[\]})>]$/.test(piece)) depth--;
    if (piece === ',' && !depth) items.push('');
    else items[items.length - 1] += piece;
  }
  return items
    .map((item) => item.trim().replace(/^__\d+: /, ''))
    .filter((item) => !/^\.\.\.|^[\p{ID_Continue}$]+\?:|\?$/u.test(item));
}
