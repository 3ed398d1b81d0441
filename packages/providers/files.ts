import { basename, dirname, extname, join, resolve } from 'node:path';
import { append, once } from '../model/groups.js';
import { limits, tooLarge } from '../model/limits.js';
import { Position, SourceText } from '../model/position.js';
import { Report } from '../model/report.js';
import { Suggester } from '../model/suggest.js';
import type { Tree } from '../model/tree.js';
import { DiskView } from '../project/disk-view.js';
import { entriesOf, readBytes, stat, stateOf, withoutByteOrderMark } from '../project/disk.js';
import { escapeParentheses } from '../project/globs.js';
import { display, stemOf } from '../project/paths.js';
import { ReadLog } from '../project/read-log.js';
import { didYouMean } from '../runtime/nearest.js';
import { fail, reason } from '../runtime/problem.js';
import { fromUnicode, withLineFeeds } from './encodings/decode.js';
import { formatOf, parsers, type Format, type Parser } from './formats/formats.js';
import { MemoryBudget } from './formats/memory-budget.js';

const list = (folder: string): string[] =>
  entriesOf(folder)
    .map(({ name }) => name)
    .sort();

/** Indexes file names by each prefix that a dot follows: `a.b.yaml` is under `a` and `a.b`. */
function byPrefix(names: readonly string[]): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const name of names) {
    for (const dot of name.matchAll(/\./g)) {
      const prefix = name.slice(0, dot.index);
      append(index, prefix, name);
    }
  }
  return index;
}

/** The configs named like `file` with one more part before the extension, as `a.test.json` is for `a.yaml`. */
function variants(file: string, index: ReadonlyMap<string, string[]>): string[] {
  const stem = stemOf(file);
  const isConfig = (name: string): boolean => !!formatOf(name) || extname(name) === extname(file);
  return (index.get(stem) ?? []).filter((name) => stemOf(name).length > stem.length + 1 && isConfig(name));
}

/** Finds and parses config files, each once, for one reading of the config. */
export class Files {
  /** What the reading depends on: the config files, and the searches for overlays, imports and scanned modules. */
  readonly log = new ReadLog();
  readonly budget = new MemoryBudget();
  readonly #disk: DiskView;
  readonly #parsed = new Map<string, { tree: Tree; report: Report }>();
  readonly #folders = new Map<string, { index: Map<string, string[]>; asked: Set<string> }>();
  readonly #suggesters = new Map<string, Suggester>();

  /** `unsaved` has an editor's texts by absolute path, which take the place of those files. */
  constructor(unsaved?: ReadonlyMap<string, string>) {
    this.#disk = new DiskView(unsaved);
  }

  /** The config files in a folder whose names `keep` accepts. */
  find(folder: string, label: string, keep: (name: string) => boolean): string[] {
    const names = this.log.search(`${label} in ${folder}`, () =>
      this.#list(folder).filter((name) => formatOf(name) && keep(name)),
    );
    return names.map((name) => join(folder, name));
  }

  /** The configs beside `a.yaml` with names like `a.b.json`. A folder is listed once, however many files ask. */
  variantsOf(path: string): string[] {
    const folder = dirname(path);
    const key = `overlays in ${folder}`;
    const { index, asked } = once(this.#folders, folder, () => ({
      index: byPrefix(this.#list(folder)),
      asked: new Set<string>(),
    }));
    const stateNow = (): string => {
      const now = byPrefix(this.#list(folder));
      return [...asked].map((it) => `${variants(it, now)}/`).join('');
    };
    const names = variants(path, index);
    if (!asked.has(path))
      this.log.probes.set(key, { seen: `${this.log.probes.get(key)?.seen ?? ''}${names}/`, stateNow });
    asked.add(path);
    return names.map((name) => join(folder, name));
  }

  /** The config files within `folder` that a glob matches, in order. */
  async glob(pattern: string, folder: string, at: Position): Promise<string[]> {
    const { filesMatching } = await import('../project/files-matching.js');
    // This is the end of a longer pattern, so a ! at its start is no negation.
    const glob = escapeParentheses(pattern).replace(/^!(?!\()/, '\\!');
    const ignore = pattern.includes('node_modules') ? [] : undefined;
    const find = (): string[] => filesMatching(glob, folder, ignore).map((it) => resolve(folder, it));
    try {
      return this.log.search(`${pattern} in ${folder}`, () => find().filter(formatOf).sort());
    } catch (cause) {
      const hint = 'Write it like plugins/*/castlist.yaml.';
      return fail('invalid-value', `the glob cannot be used: ${reason(cause)}`, at, { hint, cause });
    }
  }

  /** Parses a file, which `at` asked for. If it cannot, it reports why and gives nothing. */
  async read(path: string, format: Format | undefined, at: Position, report: Report): Promise<Tree | undefined> {
    let parsed = this.#parsed.get(path);
    try {
      if (!parsed) {
        const content = this.#disk.unsavedText(path) ?? this.#bytes(path, at);
        const parser = await parsers[format ?? formatOf(path) ?? unknownFormat(path, at)]();
        const own = new Report();
        const source = await sourceOf(display(path), content, parser, own);
        parsed = { tree: await parser.parse(source, own, this.budget), report: own };
        this.#parsed.set(path, parsed);
      }
    } catch (error) {
      report.incomplete = true;
      return report.absorb(error);
    }
    report.adopt(parsed.report);
    return parsed.tree;
  }

  #list(folder: string): string[] {
    return [...new Set([...list(folder), ...this.#disk.unsavedIn(folder)])].sort();
  }

  #bytes(path: string, at: Position): Buffer {
    const file = display(path);
    this.log.search(path, () => stateOf(path), file);
    const found = stat(path);
    if (!found?.isFile()) {
      const folder = dirname(path);
      const suggester = once(this.#suggesters, folder, () => new Suggester(list(folder).filter(formatOf)));
      const hint = `${didYouMean(suggester.nearest(basename(path)))}Looked for ${path}.`;
      fail('file-not-found', `${file} ${found ? 'is not a file' : 'does not exist'}`, at, { hint });
    }
    if (found.size > limits.bytes) tooLarge(new Position(file));
    try {
      return readBytes(path);
    } catch (cause) {
      return fail('file-not-found', `${file} cannot be read: ${reason(cause)}`, at, {
        hint: 'Check its permissions.',
        cause,
      });
    }
  }
}

/** Decodes a file's bytes, or takes an editor's text, with `\n` for each line end. */
export async function sourceOf(
  file: string,
  content: string | Buffer,
  parser: Parser,
  report?: Report,
): Promise<SourceText> {
  const text = typeof content === 'string' ? withoutByteOrderMark(content) : fromUnicode(content);
  if (text !== undefined) return new SourceText(file, withLineFeeds(text));
  return (await import('./encodings/legacy.js')).readLegacy(file, content as Buffer, parser, report);
}

const unknownFormat = (path: string, at: Position): never =>
  fail('invalid-value', `the format of ${display(path)} cannot be told from its extension`, at, {
    hint: 'Use .yaml, .yml, .json or .properties.',
  });
