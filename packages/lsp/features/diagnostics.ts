import { DiagnosticSeverity, type Diagnostic } from 'vscode-languageserver';
import type { CheckResult } from '../../checker/check.js';
import { isUnrun } from '../../planner/unrun.js';
import { where, type Place } from '../../runtime/problem.js';
import type { Page, Span } from '../text/page.js';
import { placeKey, wordsOf, type Word } from '../text/words.js';
import type { Contents } from '../workspace/contents.js';

/** A problem or a note, in the file where it is shown. */
export interface Finding {
  page: Page;
  diagnostic: Diagnostic & { message: string };
  word: Word | undefined;
  token: string | undefined;
}

const { Error, Warning, Information } = DiagnosticSeverity;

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
    // A problem knows only where it begins. The tree knows what stands there.
    const word = own?.tree && wordsOf(own.tree).get(placeKey(it));
    const environments = it.env?.split(',') ?? [];
    const isEverywhere = result.environments.every(({ name }) => environments.includes(name));
    const lines = [
      !own && it.file ? `${where(it)}: ${it.message}` : it.message,
      it.path && it.path.length > 2 && `Path: ${it.path.join(' -> ')}`,
      it.hint,
      it.env && !isEverywhere && `In ${environments.join(', ')}.`,
    ];
    const severity = it.code ? Error : Warning;
    const diagnostic = {
      range: file.page.range(spanOf(file.page, own ? it : {}, word)),
      severity: isUnrun(it) ? Information : severity,
      source: 'castlist',
      code: it.code,
      message: lines.filter(Boolean).join('\n'),
    };
    return [{ page: file.page, diagnostic, word, token: it.token }];
  });
}
