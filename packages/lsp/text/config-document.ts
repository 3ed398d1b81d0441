import type { Position as Point, Range } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { SourceText } from '../../model/position.js';
import { display } from '../../project/paths.js';
import { formatOf, type Format } from '../../providers/formats/formats.js';
import type { Place } from '../../runtime/problem.js';

/** A range of a text, as offsets. */
export interface Span {
  start: number;
  end: number;
}

/** One version of a config file. It translates between castlist's places, offsets, and the editor's positions. */
export class ConfigDocument {
  /** As castlist reads it: with no byte-order mark, and with lines that end in `\n`. */
  readonly text: string;
  readonly format: Format;
  readonly #lines: TextDocument;
  /** An editor that sends a byte-order mark counts it as a column. */
  readonly #mark: number;

  constructor(
    readonly path: string,
    written: string,
  ) {
    this.#mark = written.startsWith('\uFEFF') ? 1 : 0;
    this.text = written.slice(this.#mark).replace(/\r\n?/g, '\n');
    // Only properties may have any extension.
    this.format = formatOf(path) ?? 'properties';
    this.#lines = TextDocument.create(path, this.format, 0, this.text);
  }

  get source(): SourceText {
    return new SourceText(display(this.path), this.text);
  }

  offsetOf({ line = 1, column = 1 }: Place): number {
    return this.#lines.offsetAt({ line: line - 1, character: column - 1 });
  }

  offsetAt({ line, character }: Point): number {
    return this.#lines.offsetAt({ line, character: line ? character : Math.max(0, character - this.#mark) });
  }

  range({ start, end }: Span): Range {
    return { start: this.#point(start), end: this.#point(end) };
  }

  /** The line that an offset is in, without its line end. */
  lineAround(offset: number): Span {
    const end = this.text.indexOf('\n', offset);
    return { start: offset && this.text.lastIndexOf('\n', offset - 1) + 1, end: end < 0 ? this.text.length : end };
  }

  #point(offset: number): Point {
    const { line, character } = this.#lines.positionAt(offset);
    return { line, character: line ? character : character + this.#mark };
  }
}
