import { basename, dirname, extname, isAbsolute, join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TextEdit } from 'vscode-languageserver';
import type { Interpretation } from '../../loader/finding/locator.js';
import type { Name } from '../../model/definitions.js';
import { isPath, parseName } from '../../model/reading/names.js';
import { Report } from '../../model/report.js';
import { stat } from '../../project/disk.js';
import { inNodeModules, withoutExtension } from '../../project/file-kinds.js';
import { isGlob, splitGlob } from '../../project/globs.js';
import { inside, pathFrom, slashes } from '../../project/paths.js';
import type { ConfigDocument } from '../text/config-document.js';
import { canonical } from '../workspace/buffers.js';
import type { ConfigContents } from '../workspace/config-contents.js';
import type { DeclarationLookup } from '../workspace/declaration-lookup.js';
import { occurrencesIn } from '../workspace/occurrences.js';
import type { Occurrence } from '../workspace/config-symbols.js';

/** Gives the path that a file will have after the pending renames. */
export type PathMapper = (path: string) => string;

export function pathMapperFor(moves: readonly { from: string; to: string }[]): PathMapper {
  return (path) => {
    for (const { from, to } of moves) {
      const within = inside(from, canonical(path));
      if (within !== undefined) return join(to, within);
    }
    return path;
  };
}

/** The module's new path in the style of the `written` name: with or without an extension, and `/index`. */
function shortened(written: string, file: string, moved: string): string {
  const [extension] = /\.[cm]?[jt]sx?$/.exec(written) ?? [];
  const stem = withoutExtension(moved);
  if (extension) return stem + (extension.includes('j') ? extname(moved).replace(/tsx?$/, 'js') : extname(moved));
  const namedFolder = basename(withoutExtension(file)) === 'index' && basename(written) !== 'index';
  return namedFolder && basename(stem) === 'index' ? dirname(stem) : stem;
}

/** Rewrites a path alias such as `@app/db/pool`. Undefined if the module leaves the folder that the alias maps to. */
function aliased(
  written: string,
  isPackage: boolean,
  before: string,
  after: string,
  move: PathMapper,
): string | undefined {
  const segments = written.split('/');
  const fixed = isPackage && written.startsWith('@') ? 2 : 1;
  let folder = before;
  while (segments.length > fixed && segments.at(-1) === basename(folder)) {
    segments.pop();
    folder = dirname(folder);
  }
  // The alias maps to this one file, so it is tsconfig or package.json that must change.
  if (folder === before) return written;
  const within = inside(folder, after) ?? inside(move(folder), after);
  return within === undefined ? undefined : [...segments, within].join('/');
}

/** Rewrites the names and paths of one config for files that are about to move. */
export class FileRenameEditor {
  readonly #move: PathMapper;
  readonly #declarations: DeclarationLookup;

  constructor(move: PathMapper, declarations: DeclarationLookup) {
    this.#move = move;
    this.#declarations = declarations;
  }

  async edits(contents: ConfigContents): Promise<[string, TextEdit][]> {
    const edits: [string, TextEdit][] = [];
    for (const it of occurrencesIn(contents)) {
      if (!it.span || inNodeModules(it.document.path)) continue;
      const text = await this.#newText(it);
      const before = it.scalar.text.slice(it.span.start, it.span.end);
      if (text && text !== before) edits.push([it.document.path, it.scalar.edit(it.span, text)]);
    }
    return edits;
  }

  async #newText(it: Occurrence): Promise<string | undefined> {
    if (it.kind === 'name') return this.#name(it);
    if (it.kind === 'glob') return this.#glob(it);
    return it.kind === 'path' ? this.#path(it) : undefined;
  }

  /** Where the roots of an occurrence will be. The default root is the config file's folder, so it moves with that file. */
  #movedRoots(roots: readonly string[], { path }: ConfigDocument): string[] {
    const moved = this.#move(path);
    return roots.map((root) => (root === dirname(path) && moved !== path ? dirname(moved) : this.#move(root)));
  }

  /** The new text of an item of `scan`, if the file or folder that it spells out moves to another place under the roots. */
  #glob({ glob, roots, document }: Extract<Occurrence, { kind: 'glob' }>): string | undefined {
    const [start, pattern] = isGlob(glob) ? splitGlob(glob) : [glob, ''];
    const movedRoots = this.#movedRoots(roots, document);
    const starts = roots.flatMap((root) => {
      // `jobs/mail.js` also names the source `jobs/mail.ts`.
      const written = resolve(root, start);
      const file = stat(written) ? written : this.#declarations.finder.host.folders.module(root, start);
      const target = file && (file === written ? this.#move(file) : shortened(start, file, this.#move(file)));
      return target ? (movedRoots.map((it) => inside(it, target)).find((it) => it !== undefined) ?? []) : [];
    });
    // If it still finds something under one of several roots, it has to stay.
    if (!start || !starts.length || starts.includes(start.replace(/\/$/, ''))) return undefined;
    return [starts[0], pattern].filter(Boolean).join('/') || '**/*';
  }

  /** The new text of an entry of `roots` or `imports`, which is relative to its config file. */
  #path({ text, document }: Extract<Occurrence, { kind: 'path' }>): string | undefined {
    const isWhole = !!stat(resolve(dirname(document.path), slashes(text)));
    const [start, glob] = isWhole ? [slashes(text), ''] : splitGlob(slashes(text));
    const target = resolve(dirname(document.path), start);
    const folder = dirname(this.#move(document.path));
    if (!stat(target) || resolve(folder, start) === this.#move(target)) return undefined;
    const path = isAbsolute(start) ? slashes(this.#move(target)) : slashes(relative(folder, this.#move(target))) || '.';
    return (/^\.\//.test(text) && !path.startsWith('.') ? './' : '') + path + (glob && `/${glob}`);
  }

  async #name({ name, want, document }: Extract<Occurrence, { kind: 'name' }>): Promise<string | undefined> {
    const reading = await this.#declarations.interpret(name, want);
    const file = reading?.module.file;
    if (!file || inNodeModules(file)) return undefined;
    const moved = this.#move(file);
    const roots = this.#movedRoots(name.roots, document);
    if (moved === file && roots.every((it, index) => it === name.roots[index])) return undefined;
    const isPackage = reading.module.specifier !== undefined;
    if (name.module === undefined) return isPackage ? undefined : this.#dotted(name, reading, roots, moved);

    const target = shortened(name.module, file, moved);
    const exported = name.text.slice(name.module.length);
    if (/^file:/i.test(name.module)) return pathToFileURL(target).href + exported;
    if (isAbsolute(name.module)) return slashes(target) + exported;
    const before = shortened(name.module, file, file);
    if (!isPath(name.module)) {
      return (aliased(name.module, isPackage, before, target, this.#move) ?? this.#fromRoot(roots, target)) + exported;
    }
    const stays = name.roots.some(
      (root, index) => join(root, name.module!) === before && join(roots[index]!, name.module!) === target,
    );
    return stays ? undefined : this.#fromRoot(roots, target) + exported;
  }

  /** The path from the first root that holds a module, unless an earlier root has another of that name. */
  #fromRoot(roots: readonly string[], target: string): string {
    const index = Math.max(
      0,
      roots.findIndex((root) => inside(root, target) !== undefined),
    );
    const path = pathFrom(roots[index]!, target);
    const { folders } = this.#declarations.finder.host;
    const hidden = roots.slice(0, index).flatMap((root) => folders.module(root, path) ?? []);
    return hidden.some((it) => this.#move(it) === it) ? pathFrom(roots[0]!, target) : path;
  }

  #dotted(name: Name, { module, members, stem }: Interpretation, roots: readonly string[], moved: string): string {
    const target = shortened(stem ?? '', module.file!, moved);
    const { reader } = this.#declarations;
    const exports = reader.exports(module);
    const names = [...(exports instanceof Map ? exports.keys() : []), ...reader.typeFinder.namesIn(module)];
    // In a dotted name such as `farm.Horse`, the last segment may have named both the file and its export.
    const implied = stem !== undefined && names.includes(stem) && !names.includes(members[0]!);
    const path = this.#fromRoot(roots, target);
    const segments = path.split('/').slice(1);
    const dotted = [...segments, ...(implied && basename(target) !== stem ? [stem] : []), ...members].join('.');
    const read = new Report().attempt(() => parseName(dotted, roots, name.at));
    if (path.startsWith('./') && read && read.module === undefined && !segments.some((it) => !it || it.includes('.'))) {
      return dotted;
    }
    return [path, [...(implied ? [stem] : []), ...members].join('.')].filter(Boolean).join('#');
  }
}
