import type { Place } from '../runtime/problem.js';

const EXCERPT_WIDTH = 120;
const URL_PASSWORD = /(:\/\/[^\s:/]*:)(?!\$\{)([^\s/]+)(?=@)/g;

export const CONTROLS = /\p{Cc}/gu;

const masked = (_: string, user: string, password: string): string => user + '*'.repeat(password.length);

/** A line and a column, and the text of that line. */
interface Spot {
  line: number;
  column: number;
  text?: string;
}

/** A place in a file. Few are ever shown, so the line and the excerpt are worked out when they are asked for. */
export class Position implements Place {
  readonly #within: Pick<SourceText, 'spotAt'> | undefined;
  readonly #offset: number;

  /** For a file whose text is not at hand. */
  static on(file: string, line: number, column: number): Position {
    return new Position(file, { spotAt: () => ({ line, column }) });
  }

  constructor(
    readonly file?: string,
    within?: Pick<SourceText, 'spotAt'>,
    offset = 0,
    /** The length of the key or value there, as it is written. */
    readonly length = 1,
  ) {
    this.#within = within;
    this.#offset = offset;
  }

  get line(): number | undefined {
    return this.#spot?.line;
  }

  get column(): number | undefined {
    return this.#spot?.column;
  }

  /** The source line, cut to a window around the position if it is long. */
  get text(): string | undefined {
    const start = this.#start;
    const from = Math.max(0, start - EXCERPT_WIDTH);
    // The margins let a password be seen for what it is even where the window cuts its URL.
    const around = this.#spot?.text?.slice(from, start + 2 * EXCERPT_WIDTH).replace(URL_PASSWORD, masked);
    const shown = around?.slice(start - from, start - from + EXCERPT_WIDTH);
    // Control characters in a file must not reach a terminal.
    return shown?.replace(CONTROLS, ' ').trimEnd();
  }

  get excerpt(): string | undefined {
    const { text } = this;
    if (!text) return undefined;
    const indent = Math.min(this.column! - 1 - this.#start, text.length);
    const marks = '^'.repeat(Math.max(1, Math.min(this.length, text.length - indent)));
    return `${this.line} | ${text}\n${' '.repeat(`${this.line}`.length)} | ${' '.repeat(indent)}${marks}`;
  }

  get #spot(): Spot | undefined {
    return this.#within?.spotAt(this.#offset);
  }

  get #start(): number {
    const column = this.column ?? 0;
    return column > EXCERPT_WIDTH - 20 ? column - EXCERPT_WIDTH / 3 : 0;
  }
}

/** The offset of each line. A typed array lies outside the heap, which a file of only line ends could exhaust. */
function lineStarts(text: string): Uint32Array {
  let lines = 1;
  for (let start = 0; (start = text.indexOf('\n', start) + 1);) lines++;
  const starts = new Uint32Array(lines);
  for (let line = 1; line < lines; line++) starts[line] = text.indexOf('\n', starts[line - 1]) + 1;
  return starts;
}

/** A file's text, which turns offsets into positions. A line ends in LF, CRLF or a lone CR. */
export class SourceText {
  #starts: Uint32Array | undefined;

  constructor(
    readonly file: string | undefined,
    readonly text: string,
  ) {}

  at(offset: number, end = offset + 1): Position {
    return new Position(this.file, this, offset, end - offset);
  }

  spotAt(offset: number): Spot {
    const starts = (this.#starts ??= lineStarts(this.text.replace(/\r(?!\n)/g, '\n')));
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    const start = starts[low]!;
    return { line: low + 1, column: offset - start + 1, text: this.text.slice(start, starts[low + 1]) };
  }
}
