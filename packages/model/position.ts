import type { Place } from '../runtime/problem.js';

const EXCERPT_WIDTH = 120;
const URL_PASSWORD = /(:\/\/[^\s:/]*:)(?!\$\{)([^\s/]+)(?=@)/g;

const masked = (_: string, user: string, password: string): string => user + '*'.repeat(password.length);

/** Where a definition stands. The excerpt is made only when a problem asks for it. */
export class Position implements Place {
  readonly #text: string | undefined;

  constructor(
    readonly file?: string,
    readonly line?: number,
    readonly column?: number,
    text?: string,
    /** Of what stands there, as it is written. */
    readonly length = 1,
  ) {
    this.#text = text;
  }

  /** The source line, cut to a window around the position if it is long. */
  get text(): string | undefined {
    const start = this.#start;
    const from = Math.max(0, start - EXCERPT_WIDTH);
    // The margins let a password be seen for what it is even where the window cuts its URL.
    const around = this.#text?.slice(from, start + 2 * EXCERPT_WIDTH).replace(URL_PASSWORD, masked);
    const shown = around?.slice(start - from, start - from + EXCERPT_WIDTH);
    // Control characters in a file must not reach a terminal.
    return shown?.replace(/\p{Cc}/gu, ' ').trimEnd();
  }

  get excerpt(): string | undefined {
    const { text } = this;
    if (!text) return undefined;
    const indent = Math.min(this.column! - 1 - this.#start, text.length);
    const marks = '^'.repeat(Math.max(1, Math.min(this.length, text.length - indent)));
    return `${this.line} | ${text}\n${' '.repeat(`${this.line}`.length)} | ${' '.repeat(indent)}${marks}`;
  }

  get #start(): number {
    const column = this.column ?? 0;
    return column > EXCERPT_WIDTH - 20 ? column - EXCERPT_WIDTH / 3 : 0;
  }
}

/** A file's text, whose lines end in `\n`, that turns offsets into positions. */
export class SourceText {
  /** Outside the heap, since a file may be all line ends. */
  readonly #starts: Uint32Array;

  constructor(
    readonly file: string | undefined,
    readonly text: string,
  ) {
    let lines = 1;
    for (let start = 0; (start = text.indexOf('\n', start) + 1);) lines++;
    this.#starts = new Uint32Array(lines);
    for (let line = 1; line < lines; line++) this.#starts[line] = text.indexOf('\n', this.#starts[line - 1]) + 1;
  }

  at(offset: number, end = offset + 1): Position {
    let low = 0;
    let high = this.#starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    const start = this.#starts[low]!;
    const line = this.text.slice(start, this.#starts[low + 1]);
    return new Position(this.file, low + 1, offset - start + 1, line, end - offset);
  }
}
