import { readFileSync } from 'node:fs';
import { limits } from '../../model/limits.js';
import type { Position } from '../../model/position.js';
import { Report } from '../../model/report.js';
import type { Tree } from '../../model/tree.js';
import { Files, sourceOf, stat } from '../../providers/files.js';
import { formatOf, parsers, type Format } from '../../providers/formats.js';
import { Page } from '../text/page.js';
import { recover } from '../text/recover.js';
import { canonical } from './buffers.js';

/** A config file that was read. It has no tree if nothing could be made of it. */
export interface Parsed {
  page: Page;
  tree: Tree | undefined;
  /** It does not parse as it stands. */
  broken: boolean;
}

/** The text of a file as the editor has it, or else as it is on disk. */
export async function textOf(path: string, texts: ReadonlyMap<string, string>): Promise<string | undefined> {
  if (texts.has(path)) return texts.get(path);
  const found = stat(path);
  if (!found?.isFile()) return undefined;
  try {
    const parser = await parsers[formatOf(path) ?? 'properties']();
    return found.size > limits.bytes ? '' : (await sourceOf(path, readFileSync(path), parser)).text;
  } catch {
    // The reader of configs reports why.
    return '';
  }
}

/** Keeps each config file that is read, and reads on where one does not parse. */
export class TolerantFiles extends Files {
  readonly #texts: ReadonlyMap<string, string>;
  readonly #parsed = new Map<string, Parsed | undefined>();
  /** The files that were asked for since this was last emptied. */
  readonly asked = new Set<Parsed>();

  constructor(texts: ReadonlyMap<string, string>) {
    super(texts);
    this.#texts = texts;
  }

  override async read(
    path: string,
    format: Format | undefined,
    at: Position,
    report: Report,
  ): Promise<Tree | undefined> {
    const own = new Report();
    const tree = await super.read(path, format, at, own);
    report.adopt(own);
    if (!this.#parsed.has(path)) this.#parsed.set(path, await this.#keep(canonical(path), tree, own.incomplete));
    const parsed = this.#parsed.get(path);
    if (parsed) this.asked.add(parsed);
    return parsed?.tree;
  }

  async #keep(path: string, tree: Tree | undefined, broken: boolean): Promise<Parsed | undefined> {
    const text = await textOf(path, this.#texts);
    if (text === undefined) return undefined;
    const page = new Page(path, text);
    return { page, tree: tree ?? (text.length > limits.bytes ? undefined : recover(page.source, page.format)), broken };
  }
}
