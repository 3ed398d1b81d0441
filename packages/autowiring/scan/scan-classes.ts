import { basename, dirname } from 'node:path';
import type { DeclaredClass, Unread } from '../../model/declared.js';
import { tagsOf, type Maker, type Name, type Scan } from '../../model/definitions.js';
import type { ScannedExport } from '../../model/plan/plan.js';
import type { Report } from '../../model/report.js';
import { readText, stateOf } from '../../project/disk.js';
import { withoutExtension } from '../../project/file-kinds.js';
import { display, inside } from '../../project/paths.js';
import type { Files } from '../../providers/files.js';
import { where } from '../../runtime/problem.js';
import type { SourceReader } from '../../sources/source-reader.js';
import type { ScannedFile } from './scan-files.js';

/** An exported, concrete class that `scan` found. */
export interface ScannedClass {
  source: Extract<Maker, { name: Name }>;
  declared: DeclaredClass;
  exported: ScannedExport;
  /** Its name with a lower-case first letter. That is its token, unless another class or binding has it. */
  shortToken: string;
  /** The path of its module from the root, with no extension. */
  path: string;
  /** The items of `scan` that match it, weakest first. */
  items: Scan[];
  /** The index of the first layer that scans it. */
  layer: number;
}

function camelCaseOfFile(path: string): string {
  const stem = basename(path) === 'index' && dirname(path) !== '.' ? basename(dirname(path)) : basename(path);
  return stem.replace(/[^\p{L}\p{N}$]+(.?)/gu, (_, next: string) => next.toUpperCase());
}

/** It is made from the name of the export; for a default export, from that of the class, or else of its file. */
function shortTokenOf(exported: string, declared: DeclaredClass, path: string): string {
  const name = [exported, declared.name].find((it) => it && it !== 'default') ?? (camelCaseOfFile(path) || 'default');
  const [first = '', ...rest] = name.normalize();
  return first.toLowerCase() + rest.join('');
}

/** A scanned file that cannot be read is a problem if its item has tags, since a collection would lose members. Else it is a warning. */
function reportUnreadFile(file: string, { reason, cure, at }: Unread, item: Scan, report: Report): void {
  const message = `scan cannot read ${at ? where(at) : display(file)}: ${reason}`;
  const hint = cure ?? 'Mend the file, or exclude it with a glob that begins with !.';
  if (tagsOf(item).length) report.add('unwired', message, item.at, { hint });
  else report.note({ message: `${message}. ${hint}`, at: item.at, warns: true });
}

/** The concrete classes that a file exports. One with several exports is listed once: by its own name, else another, else as the default. */
function concrete(classes: ReadonlyMap<string, DeclaredClass>): [string, DeclaredClass][] {
  const all = [...classes].filter(([, it]) => !it.abstract && it.access === 'public');
  const best = ({ id, name }: DeclaredClass): string => {
    const names = all.filter(([, it]) => it.id === id).map(([exported]) => exported);
    return names.find((it) => it === name) ?? names.find((it) => it !== 'default') ?? 'default';
  };
  return all.filter(([exported, it]) => exported === best(it));
}

function scannedOf({ file, root, item, layer }: ScannedFile, exported: string, declared: DeclaredClass): ScannedClass {
  const module = inside(root, file)!;
  const path = withoutExtension(module);
  const text = exported === 'default' ? `./${path}` : `./${path}#${exported}`;
  const name: Name = { text, module: `./${module}`, members: [exported], roots: [root], at: item.at };
  const source = { kind: 'class', name, at: item.at } as const;
  return {
    source,
    declared,
    exported: { module: { file }, members: [exported] },
    shortToken: shortTokenOf(exported, declared, path),
    path,
    items: [],
    layer,
  };
}

function mentionsClass(file: string): boolean {
  try {
    return /\bclass\b/.test(readText(file));
  } catch {
    return false;
  }
}

/** Lets a watcher notice when a scanned file gains its first class. Any other edit of such a file is no reason to reload. */
function searchForNewClasses(files: readonly string[]): () => string[] {
  const before = files.map(stateOf);
  return () => files.map(stateOf).filter((state, index) => state !== before[index] && mentionsClass(files[index]!));
}

/** The exported, concrete classes of the files, each once, in the order in which they are listed. */
export function scanClasses(
  listed: readonly ScannedFile[],
  reader: SourceReader,
  { log }: Files,
  report: Report,
): ScannedClass[] {
  const byId = new Map<string, ScannedClass>();
  const byName = new Map<string, string>();
  const withoutClass = new Set<string>();
  for (const it of listed) {
    const classes = reader.classes(it.file);
    if ('kind' in classes) reportUnreadFile(it.file, classes, it.item, report);
    const found = 'kind' in classes ? [] : concrete(classes);
    if (!found.length) withoutClass.add(it.file);
    for (const [exported, declared] of found) {
      const scanned = byId.get(declared.id) ?? scannedOf(it, exported, declared);
      // As with any name, an earlier root hides what a later one has under the same path.
      const key = [scanned.source.name.text, ...it.item.roots].join('\0');
      if ((byName.get(key) ?? declared.id) !== declared.id) continue;
      byName.set(key, declared.id);
      byId.set(declared.id, scanned);
      scanned.items.push(it.item);
    }
  }
  if (withoutClass.size) log.search('scanned files with no class', searchForNewClasses([...withoutClass]));
  return [...byId.values()];
}
