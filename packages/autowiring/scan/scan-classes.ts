import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { withoutExtension } from '../../loader/folders.js';
import type { Scanned } from './scanned-class.js';
import type { DeclaredClass, Unread } from '../../model/declared.js';
import type { Name, Scan } from '../../model/definitions.js';
import type { Report } from '../../model/report.js';
import { stateOf } from '../../providers/disk.js';
import type { Files, Probe } from '../../providers/files.js';
import { display, inside } from '../../providers/paths.js';
import { where } from '../../runtime/problem.js';
import type { Reader } from '../../sources/reader.js';
import type { Listed } from './scan-files.js';

function wordOfFile(path: string): string {
  const stem = basename(path) === 'index' && dirname(path) !== '.' ? basename(dirname(path)) : basename(path);
  return stem.replace(/[^\p{L}\p{N}$]+(.?)/gu, (_, next: string) => next.toUpperCase());
}

/** The name of the export; for a default export, that of the class, or else of its file. */
function wordOf(exported: string, declared: DeclaredClass, path: string): string {
  const name = [exported, declared.name].find((it) => it && it !== 'default') ?? (wordOfFile(path) || 'default');
  const [first = '', ...rest] = name.normalize();
  return first.toLowerCase() + rest.join('');
}

/** A file with a tag may hold a member that would go missing in silence, and any other file a rival. */
function tellOfUnread(file: string, { reason, cure, at }: Unread, item: Scan, report: Report): void {
  const message = `scan cannot read ${at ? where(at) : display(file)}: ${reason}`;
  const hint = cure ?? 'Mend the file, or exclude it with a glob that begins with !.';
  if ((item.traits.tags ?? item.defaults.tags)?.length) report.add('unwired', message, item.at, { hint });
  else report.note({ message: `${message}. ${hint}`, at: item.at, warns: true });
}

/** The concrete classes that a file exports. One that has several names comes first under its own, and last as the default. */
function concrete(classes: ReadonlyMap<string, DeclaredClass>): [string, DeclaredClass][] {
  const all = [...classes].filter(([, it]) => !it.abstract && it.access === 'public');
  const best = ({ id, name }: DeclaredClass): string => {
    const names = all.filter(([, it]) => it.id === id).map(([exported]) => exported);
    return names.find((it) => it === name) ?? names.find((it) => it !== 'default') ?? 'default';
  };
  return all.filter(([exported, it]) => exported === best(it));
}

function scannedOf({ file, root, item, layer }: Listed, exported: string, declared: DeclaredClass): Scanned {
  const module = inside(root, file)!;
  const path = withoutExtension(module);
  const text = exported === 'default' ? `./${path}` : `./${path}#${exported}`;
  const name: Name = { text, module: `./${module}`, members: [exported], roots: [root], at: item.at };
  const source = { kind: 'class', name, at: item.at } as const;
  return { source, declared, word: wordOf(exported, declared, path), path, items: [], layer };
}

function mentionsClass(file: string): boolean {
  try {
    return /\bclass\b/.test(readFileSync(file, 'utf8'));
  } catch {
    return false;
  }
}

/** An editor makes a file first, and its class is saved later. Any other edit of such a file is no reason to reload. */
function classProbe(files: readonly string[]): Probe {
  const before = files.map(stateOf);
  const look = (): string => {
    const now = files.map(stateOf);
    return now.filter((state, index) => state !== before[index] && mentionsClass(files[index]!)).join('\0');
  };
  return { seen: '', look };
}

/** The exported, concrete classes of the files, each once, in the order in which they are listed. */
export function scanClasses(listed: readonly Listed[], reader: Reader, { probes }: Files, report: Report): Scanned[] {
  const byId = new Map<string, Scanned>();
  const byName = new Map<string, string>();
  const barren = new Set<string>();
  reader.readAhead(listed.map(({ file }) => ({ file })));
  for (const it of listed) {
    const classes = reader.classes(it.file);
    if ('kind' in classes) tellOfUnread(it.file, classes, it.item, report);
    const found = 'kind' in classes ? [] : concrete(classes);
    if (!found.length) barren.add(it.file);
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
  if (barren.size) probes.set('scanned files with no class', classProbe([...barren]));
  return [...byId.values()];
}
