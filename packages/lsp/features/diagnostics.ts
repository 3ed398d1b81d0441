import { DiagnosticSeverity, type Diagnostic } from 'vscode-languageserver';
import type { CheckResult } from '../../checker/check.js';
import { isNoImportLimit } from '../../planner/no-import-limits.js';
import { where, type Place } from '../../runtime/problem.js';
import type { ConfigDocument, Span } from '../text/config-document.js';
import { placeKey, scalarsByPosition, type ScalarNode } from '../text/scalar-index.js';
import type { ConfigContents } from '../workspace/config-contents.js';

/** A problem or a note, in the file where it is shown. */
export interface PlacedDiagnostic {
  document: ConfigDocument;
  diagnostic: Diagnostic & { message: string };
  node: ScalarNode | undefined;
}

const { Error, Warning, Information } = DiagnosticSeverity;

function spanOf(document: ConfigDocument, place: Place, node: ScalarNode | undefined): Span {
  const start = document.offsetOf(place);
  const rest = document.text.slice(start, document.lineAround(start).end);
  return { start, end: start + rest.slice(0, node?.at.length).trimEnd().length };
}

/** Turns a check's result into diagnostics. Those outside the config's files go on the first line of `entryPath`. */
export function diagnosticsOf(result: CheckResult, contents: ConfigContents, entryPath: string): PlacedDiagnostic[] {
  const notes = result.notes.map((it) => ({ ...it, code: undefined, hint: undefined, path: undefined }));
  return [...result.problems, ...notes].flatMap((it): PlacedDiagnostic[] => {
    const own = contents.fileAt(it);
    const file = own ?? contents.files.get(entryPath);
    if (!file) return [];
    // A problem has only a start position. The tree gives the length of what is there.
    const node = own?.tree && scalarsByPosition(own.tree).get(placeKey(it));
    const environments = it.env?.split(',') ?? [];
    const isEverywhere = result.environments.every(({ name }) => environments.includes(name));
    const lines = [
      !own && it.file ? `${where(it)}: ${it.message}` : it.message,
      it.path && it.path.length > 2 && `Path: ${it.path.join(' -> ')}`,
      it.hint,
      it.env && !isEverywhere && `In ${environments.join(', ')}.`,
    ];
    const severity = it.code || 'strict' in it ? Error : Warning;
    const diagnostic = {
      range: file.document.range(spanOf(file.document, own ? it : {}, node)),
      severity: isNoImportLimit(it) ? Information : severity,
      source: 'castlist',
      code: it.code,
      message: lines.filter(Boolean).join('\n'),
    };
    return [{ document: file.document, diagnostic, node }];
  });
}
