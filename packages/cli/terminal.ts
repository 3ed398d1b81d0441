import type { CheckNote } from '../checker/check-notes.js';
import { describe, reason, where, type Problem } from '../runtime/problem.js';
import { annotate } from './github-annotations.js';
import type { Flags } from './flags.js';

type Stream = NodeJS.WriteStream;

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
export type Paint = (style: keyof typeof STYLES, text: string) => string;

/** Colours text for a terminal, and honours NO_COLOR and FORCE_COLOR. */
export function painter(stream: Stream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const coloured = !NO_COLOR && (FORCE_COLOR ? !/^(0|false)$/.test(FORCE_COLOR) : stream.isTTY && TERM !== 'dumb');
  return (style, text) => (coloured && text ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

/** A problem with its `cause` as text, so that it can be written as JSON. */
export const plain = (it: Problem): Problem => ('cause' in it ? { ...it, cause: reason(it.cause) } : it);

/** A message may quote a module's error, whose control characters must not reach the terminal. */
const withoutControls = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, ' ');

const environmentsLine = (env: string): string => `\n  In: ${env.replaceAll(',', ', ')}`;

function formatProblem(it: Problem, paint: Paint): string {
  const head = `${where(it)} ${it.code}:`.trim();
  const env = it.env && it.code !== 'unknown-environment' ? environmentsLine(it.env) : '';
  const rest = withoutControls(describe(it).slice(head.length));
  const body = rest.replace(/(?<=\| +)\^+$/m, (marks) => paint('red', marks));
  return `${paint('bold', where(it))} ${paint('red', it.code)}:`.trim() + body + paint('dim', env);
}

/** Prints problems: as JSON if asked, else for people and, under GitHub Actions, as annotations too. */
export function printProblems(problems: readonly Problem[], { json }: Flags, stream: Stream = process.stderr): void {
  if (json) return printJson({ problems: problems.map(plain) });
  const paint = painter(stream);
  for (const it of problems) stream.write(`${formatProblem(it, paint)}\n\n`);
  for (const it of problems) annotate('error', it.code, it, stream);
}

/** Prints notes for people and, under GitHub Actions, as annotations too: errors if they fail the command. */
export function printNotes(notes: readonly CheckNote[], failing: boolean, stream: Stream): void {
  const paint = painter(stream);
  for (const it of notes) {
    const head = `${paint('bold', where(it))} ${paint('yellow', 'note')}:`.trim();
    stream.write(`${head} ${withoutControls(it.message)}${paint('dim', environmentsLine(it.env))}\n\n`);
  }
  for (const it of notes) annotate(failing ? 'error' : 'warning', 'note', it, stream);
}
