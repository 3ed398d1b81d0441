/** Parentheses belong to a name, as in `app/(admin)`, unless they hold a `|` or follow the sign of an extglob. */
export const escapeParentheses = (glob: string): string => glob.replace(/(?<![@!+*?])\(([^()|]*)\)/g, '\\($1\\)');

export const isGlob = (path: string): boolean => /[*?{[]/.test(path) && !/^(!|file:)/.test(path);

/**
 * Cuts a pattern after its plain folders. tinyglobby matches paths from the folder that it is given, so from a lower
 * one `../*` would miss that folder itself, and `ignore` would not hold.
 */
export function splitGlob(pattern: string): [start: string, glob: string] {
  const cut = pattern.lastIndexOf('/', pattern.search(/[*?{[|]|[@!+]\(|$/)) + 1;
  return [pattern.slice(0, cut), pattern.slice(cut)];
}
