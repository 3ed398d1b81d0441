import { createScanner, printParseErrorCode, visit } from 'jsonc-parser';
import { DOCUMENT_DEPTH, tooDeep } from '../../model/limits.js';
import type { SourceText } from '../../model/position.js';
import type { Report } from '../../model/report.js';
import type { Entry, List, Mapping, Tree } from '../../model/tree.js';
import { fail } from '../../runtime/problem.js';
import { COST, linkCost, type MemoryBudget } from './memory-budget.js';
import { quotedPathWarning } from './scalar-warnings.js';

/** The first pattern that matches the text of a syntax error gives the hint. */
const HINTS: [RegExp, string][] = [
  [/^[^\S \t\n]/, 'This is a space of another kind, such as a no-break space. Use plain spaces.'],
  [/^```/, 'This is the fence of a Markdown code block. Take it out.'],
  [/^-?(NaN|Infinity)/, 'JSON has no such number. YAML has .nan and .inf.'],
  [/^"[^"]*\\/, 'In a path, use forward slashes or double each backslash.'],
  [/[‘’“”„]/, 'The line has curly quotes. Use straight double quotes.'],
  [/^/, 'Keys and text take double quotes, items take commas between them, and comments begin with //.'],
];

/** The text with its comments blanked. The library's own stripComments does not keep offsets. */
export function withoutComments(text: string): string {
  const scanner = createScanner(text);
  let kept = '';
  while (kept.length < text.length) {
    scanner.scan();
    const token = text.slice(kept.length, scanner.getPosition());
    kept += /^\/[/*]/.test(token) ? ' '.repeat(token.length) : token;
  }
  return kept;
}

/** Reads JSON, with comments and trailing commas. */
export function parse(source: SourceText, _: Report, budget: MemoryBudget): Tree {
  let root: Tree = { kind: 'scalar', value: null, at: source.at(0) };
  let key: Omit<Entry, 'value'>;
  const open: (List | Mapping)[] = [];
  const add = (value: Tree): void => {
    const parent = open.at(-1);
    budget.use(parent?.kind === 'map' ? 2 * COST.value : COST.value, value.at);
    if (!parent) root = value;
    else if (parent.kind === 'list') parent.items.push(value);
    else parent.entries.push({ ...key, value });
    if (value.kind !== 'scalar' && open.push(value) > DOCUMENT_DEPTH) tooDeep(value.at);
  };
  visit(
    source.text,
    {
      onObjectBegin: (offset) => add({ kind: 'map', entries: [], at: source.at(offset) }),
      onArrayBegin: (offset) => add({ kind: 'list', items: [], at: source.at(offset) }),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (name, offset, length) => void (key = { key: name, at: source.at(offset, offset + length) }),
      onLiteralValue(value, offset, length) {
        const raw = source.text.slice(offset, offset + length);
        const at = source.at(offset, offset + length);
        budget.use(linkCost(value), at);
        add({
          kind: 'scalar',
          value,
          written: typeof value === 'number' ? raw : undefined,
          warning: quotedPathWarning(raw),
          at,
        });
      },
      onError(code, offset, length) {
        const at = source.at(offset, offset + length);
        const fault = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase();
        fail('syntax', `this is not valid JSON: ${fault}`, at, {
          hint: HINTS.find(([it]) => it.test(source.text.slice(offset, offset + Math.min(length, 200))))![1],
        });
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return root;
}
