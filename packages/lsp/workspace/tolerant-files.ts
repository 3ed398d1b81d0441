import { setImmediate } from 'node:timers/promises';
import { limits } from '../../model/limits.js';
import type { Position } from '../../model/position.js';
import { Report } from '../../model/report.js';
import type { Tree } from '../../model/tree.js';
import { readBytes, stat } from '../../project/disk.js';
import { Files, sourceOf } from '../../providers/files.js';
import { formatOf, parsers, type Format } from '../../providers/formats/formats.js';
import { ConfigDocument } from '../text/config-document.js';
import { recover } from '../text/recover.js';
import { canonical } from './buffers.js';

/** A config file that was read. `tree` is missing if not even a best-effort parse succeeded. */
export interface ConfigFile {
  document: ConfigDocument;
  tree: Tree | undefined;
  /** The file has a syntax error, so `tree` is a best effort. */
  broken: boolean;
}

/** The text of a file as the editor has it, or else as it is on disk. */
export async function textOf(path: string, texts: ReadonlyMap<string, string>): Promise<string | undefined> {
  if (texts.has(path)) return texts.get(path);
  const found = stat(path);
  if (!found?.isFile()) return undefined;
  try {
    const parser = await parsers[formatOf(path) ?? 'properties']();
    return found.size > limits.bytes ? '' : (await sourceOf(path, readBytes(path), parser)).text;
  } catch {
    // The reader of configs reports why.
    return '';
  }
}

/** The result of reading a file. `parsed` is missing if the file does not exist. */
interface Outcome {
  tree: Tree | undefined;
  report: Report;
  parsed: ConfigFile | undefined;
}

/** Caches each config file that is read, and supplies a best-effort tree for one that does not parse. */
export class TolerantFiles extends Files {
  /** The files that were asked for since this was last emptied. */
  readonly asked = new Set<ConfigFile>();
  readonly #texts: ReadonlyMap<string, string>;
  #outcomes = new Map<string, Outcome>();
  #guesses = true;

  constructor(texts: ReadonlyMap<string, string>) {
    super(texts);
    this.#texts = texts;
  }

  /** A reader that shares this cache but supplies no best-effort trees, as the commands' readers do not. */
  strict(): TolerantFiles {
    const files = new TolerantFiles(this.#texts);
    files.#outcomes = this.#outcomes;
    files.#guesses = false;
    return files;
  }

  override async read(
    path: string,
    format: Format | undefined,
    at: Position,
    report: Report,
  ): Promise<Tree | undefined> {
    // Yield to the event loop, so that requests are answered between the plans of two environments.
    await setImmediate();
    const outcome = this.#outcomes.get(path) ?? (await this.#read(path, format, at));
    const { tree, parsed } = outcome;
    report.adopt(outcome.report);
    // A missing file is reported at each place that asks for it.
    if (!parsed) return tree;
    this.#outcomes.set(path, outcome);
    this.asked.add(parsed);
    return this.#guesses ? parsed.tree : tree;
  }

  async #read(path: string, format: Format | undefined, at: Position): Promise<Outcome> {
    const report = new Report();
    const tree = await super.read(path, format, at, report);
    const text = await textOf(canonical(path), this.#texts);
    if (text === undefined) return { tree, report, parsed: undefined };
    const document = new ConfigDocument(canonical(path), text);
    const guess = tree ?? (text.length > limits.bytes ? undefined : recover(document.source, document.format));
    return { tree, report, parsed: { document, tree: guess, broken: !tree } };
  }
}
