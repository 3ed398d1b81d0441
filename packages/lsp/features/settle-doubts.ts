import type { ConfigFix } from '../../model/report.js';
import type { Survey } from '../../planner/survey.js';
import { setKey } from '../text/set-key.js';
import type { ConfigContents } from '../workspace/config-contents.js';
import type { PlacedDiagnostic } from './diagnostics.js';
import type { Fix } from './quick-fixes.js';

function titleOf({ path, value }: ConfigFix): string {
  const [, token] = path;
  const target = path.at(-1) === 'args' ? `"${token}" the args` : `the parameter ${path.at(-1)} of "${token}"`;
  return `Give ${target} ${Array.isArray(value) ? `[${value.join(', ')}]` : value}`;
}

/** The quick fixes that settle a doubt: each writes one of the entries of `args` that the doubt's note offers. */
export function settlingFixes(finding: PlacedDiagnostic, surveys: readonly Survey[], contents: ConfigContents): Fix[] {
  const { document, diagnostic } = finding;
  const note = surveys.flatMap(({ report }) => report.notes).find((it) => diagnostic.message.startsWith(it.message));
  const file = note && contents.fileAt(note.at);
  if (!file?.tree || file.broken || file.document !== document) return [];
  return (note!.fixes ?? []).flatMap((fix) => {
    const edit = setKey(document, file.tree!, fix);
    return edit ? { title: titleOf(fix), edits: [edit] } : [];
  });
}
