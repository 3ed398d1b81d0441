import { fail } from '../../runtime/problem.js';
import { CONTROLS, type Position } from '../position.js';

/** Refuses a name, path or keyword that has a word processor's punctuation or a trailing comment in it. */
export function refuseNearMiss(text: string, what: string, at: Position): void {
  if (/^[‘’“”„]|[‘’“”]$/.test(text)) {
    fail('syntax', `${what} has curly quotes`, at, { hint: 'Use straight quotes, or none.' });
  }
  if (/^(['"]).*\1$/s.test(text)) fail('syntax', `${what} has quotes in it`, at, { hint: 'Take the quotes away.' });
  if (/[\u00AD\u200B\u200E\u200F\u2060]/.test(text)) {
    fail('syntax', `${what} holds an invisible character`, at, { hint: 'It came with pasted text. Type it again.' });
  }
  // A folder or a module may be called "take #2".
  if (/\s(\/\/|;|[#!](?![^\s/#]+[/#]))/.test(text)) {
    const hint = 'In properties, a comment needs a line of its own.';
    fail('syntax', `${what} is followed by a comment`, at, { hint });
  }
}

/** Refuses control characters, which a path such as `C:\temp` gets when its backslashes are read as escapes. */
export function refuseControls(text: string, what: string, at: Position): void {
  const hint = 'If it is a path with backslashes, use forward slashes.';
  if (text.search(CONTROLS) >= 0) fail('invalid-value', `${what} holds a control character`, at, { hint });
}
