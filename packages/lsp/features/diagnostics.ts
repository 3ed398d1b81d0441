import { DiagnosticSeverity, type Diagnostic } from 'vscode-languageserver';
import type { CheckResult } from '../../checker/check.js';
import type { Position } from '../../model/position.js';
import type { Tree } from '../../model/tree.js';
import { isUnrun } from '../../planner/unrun.js';
import { where, type Place } from '../../runtime/problem.js';
import type { Page, Span } from '../text/page.js';
import type { Contents } from '../workspace/contents.js';
import type { Parsed } from '../workspace/tolerant-files.js';

/** A key or a value, by where it begins. */
export interface Word {
  at: Position;
  isKey: boolean;
}

/** A problem or a note, in the file where it is shown. */
export interface Finding {
  page: Page;
  diagnostic: Diagnostic & { message: string };
  word: Word | undefined;
  token: string | undefined;
}

const { Error, Warning, Information } = DiagnosticSeverity;

const indexes = new WeakMap<Parsed, Map<string, Word>>();

/** A problem knows only where it begins. The tree knows what stands there. */
function wordAt(file: Parsed, { line, column }: Place): Word | undefined {
  if (!indexes.has(file)) {
    const words = new Map<string, Word>();
    const trees = new Set<Tree>(file.tree ? [file.tree] : []);
    for (const tree of trees) {
      if (tree.kind === 'list') for (const item of tree.items) trees.add(item);
      else if (tree.kind === 'scalar') {
        const key = `${tree.at.line}:${tree.at.column}`;
        if (!words.has(key)) words.set(key, { at: tree.at, isKey: false });
      } else {
        for (const { at, value } of tree.entries) {
          words.set(`${at.line}:${at.column}`, { at, isKey: true });
          trees.add(value);
        }
      }
    }
    indexes.set(file, words);
  }
  return indexes.get(file)!.get(`${line}:${column}`);
}

function spanOf(page: Page, place: Place, word: Word | undefined): Span {
  const start = page.offsetOf(place);
  const rest = page.text.slice(start, page.lineAround(start).end);
  return { start, end: start + rest.slice(0, word?.at.length).trimEnd().length };
}

/** Places the results of a check. What has no place in the config's files is shown at the top of `top`. */
export function findingsOf(result: CheckResult, contents: Contents, top: string): Finding[] {
  const notes = result.notes.map((it) => ({ ...it, code: undefined, hint: undefined, path: undefined }));
  return [...result.problems, ...notes].flatMap((it): Finding[] => {
    const own = contents.fileAt(it);
    const file = own ?? contents.files.get(top);
    if (!file) return [];
    const word = own && wordAt(own, it);
    const environments = it.env?.split(',') ?? [];
    const isEverywhere = result.environments.every(({ name }) => environments.includes(name));
    const lines = [
      !own && it.file ? `${where(it)}: ${it.message}` : it.message,
      it.path && it.path.length > 2 && `Path: ${it.path.join(' -> ')}`,
      it.hint,
      it.env && !isEverywhere && `In ${environments.join(', ')}.`,
    ];
    const diagnostic = {
      range: file.page.range(spanOf(file.page, own ? it : {}, word)),
      severity: isUnrun(it) ? Information : it.code ? Error : Warning,
      source: 'castlist',
      code: it.code,
      message: lines.filter(Boolean).join('\n'),
    };
    return [{ page: file.page, diagnostic, word, token: it.token }];
  });
}
