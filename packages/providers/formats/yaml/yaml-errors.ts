import type { Document, YAMLError } from 'yaml';
import { MOST_PROBLEMS } from '../../../model/limits.js';
import type { SourceText } from '../../../model/position.js';
import { foreignTag } from '../../../model/reading/foreign-text.js';
import { brief } from '../../../model/reading/tree-readers.js';
import { problem, type Problem } from '../../../runtime/problem.js';

/** Puts the parser's error in words that name its likely cause. */
function explain({ code, message, pos }: YAMLError, source: SourceText): Problem {
  const at = source.at(...pos);
  const start = pos[0] - at.column! + 1;
  const indent = /^[^\S\n]*/.exec(source.text.slice(start, start + 200))![0];
  const line = at.text ?? '';
  const say = (text: string, hint: string): Problem => problem('syntax', text, at, { hint });
  if (code === 'TAB_AS_INDENT' || indent.includes('\t')) {
    return say('the line is indented with a tab', 'YAML indents with spaces only.');
  }
  if (/[^ ]/.test(indent)) {
    return say('the line is indented with a space of another kind, such as a no-break space', 'Use plain spaces.');
  }
  const spelling = code === 'TAG_RESOLVE_FAILED' && foreignTag(source.text.slice(pos[0], pos[0] + 200));
  if (spelling) return say(brief(message), spelling);
  if (line.startsWith('```')) return say('the line is the fence of a Markdown code block', 'Take it out.');
  const reference = /^@[^\s,\]}]*/.exec(source.text.slice(pos[0], pos[0] + 200))?.[0];
  if (reference) return say('YAML does not allow a plain value to begin with @', `Put it in quotes: '${reference}'.`);
  if (code === 'BAD_DQ_ESCAPE') {
    return say('within double quotes a backslash begins an escape', 'Use forward slashes, or single quotes.');
  }
  const unquoted = line.replace(/(?<![^\s[{,])('[^']*'|"[^"]*"|#.*)/g, '');
  if (/[‘“„]/.test(unquoted)) return say('the line has curly quotes', 'Use straight quotes.');
  if (/[^\S \t]/.test(unquoted)) {
    return say('the line has a space of another kind, such as a no-break space', 'Use plain spaces.');
  }
  const variable = /\$\{[^}]*\}/.exec(unquoted)?.[0];
  if (variable && code !== 'BLOCK_AS_IMPLICIT_KEY' && code !== 'BAD_INDENT') {
    const text = `within [ ] or { }, YAML takes the brace of ${variable} for its own`;
    return say(text, `Put the whole value in quotes, as in '${variable}'.`);
  }
  return say(brief(message), 'Check the indentation, brackets and quotes of this line and the one above.');
}

/** A document's first syntax error, and any about missing quotes. The others mostly follow from the first. */
export function syntaxProblems({ errors, warnings }: Document, source: SourceText): Problem[] {
  const faults = [...errors, ...warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
  const first = faults[0]?.pos[0] ?? 0;
  // The parser may stumble over the line above a tab before it gets to the tab.
  const tab = faults.find(
    ({ code, pos }) => code === 'TAB_AS_INDENT' && source.at(pos[0]).line! <= source.at(first).line! + 1,
  );
  const causes = faults.filter((it) => it === (tab ?? faults[0]) || it.code === 'BAD_SCALAR_START');
  return causes.slice(0, MOST_PROBLEMS).map((fault) => explain(fault, source));
}
