import type { Dirent } from 'node:fs';
import { resolve } from 'node:path';
import { CompletionItemKind as Kind } from 'vscode-languageserver';
import type { Interpretation } from '../../loader/finding/locator.js';
import type { Declared } from '../../model/declared.js';
import { Position } from '../../model/position.js';
import { isPath, parseName } from '../../model/reading/names.js';
import { Report } from '../../model/report.js';
import { DiskView } from '../../project/disk-view.js';
import { stat, entriesOf } from '../../project/disk.js';
import { isDeclaration, withoutExtension } from '../../project/file-kinds.js';
import { packageAround } from '../../project/packages.js';
import type { DeclarationLookup } from '../workspace/declaration-lookup.js';
import type { Suggestion, CompletionTarget } from './completion-targets.js';

type NameTarget = Extract<CompletionTarget, { kind: 'name' }>;
type Want = NameTarget['want'];

const KINDS: Partial<Record<Declared['kind'], Kind>> = { class: Kind.Class, function: Kind.Function };

const listing = (folder: string): Dirent[] => entriesOf(folder).filter(({ name }) => !/^(\.|node_modules$)/.test(name));

/** The modules and folders in `path` under each root. */
function modulesIn(path: string, roots: readonly string[], want: Want): { name: string; kind: Kind }[] {
  return roots.flatMap((root) =>
    listing(resolve(root, path)).flatMap((it): { name: string; kind: Kind }[] => {
      const isFolder = (it.isSymbolicLink() ? stat(resolve(root, path, it.name)) : it)?.isDirectory();
      if (isFolder) return [{ name: it.name, kind: Kind.Folder }];
      const name = withoutExtension(it.name);
      return name === it.name || (isDeclaration(it.name) && want !== 'type') ? [] : [{ name, kind: Kind.Module }];
    }),
  );
}

/** The dependencies of the package that a folder is in. */
function packagesOf(folder: string): string[] {
  return Object.keys(packageAround(folder, new DiskView())?.manifest.dependencies ?? {});
}

/** What a module exports, or the static members of the export that `members` lead to. */
function exportsOf(reading: Interpretation, typed: string, want: Want, { reader }: DeclarationLookup): Suggestion[] {
  const { module, members } = reading;
  if (want === 'module') return [];
  if (want === 'type') {
    return members.length
      ? []
      : reader.typeFinder.namesIn(module).map((text) => ({ text, typed, kind: Kind.Interface }));
  }
  if (members.length) {
    const holder = reader.value(module, members);
    const fields = holder.kind === 'value' && holder.type.kind === 'object' ? holder.type.members : undefined;
    const all = [...((holder.kind === 'class' ? holder.statics : fields)?.values() ?? [])];
    return all
      .filter(({ access }) => access === 'public')
      .map((it) => ({ text: it.name, typed, kind: it.kind === 'method' ? Kind.Method : Kind.Field, detail: it.text }));
  }
  const exports = reader.exports(module);
  return [...(exports instanceof Map ? exports : [])].map(([text, declared]) => {
    const fits = declared.kind === (want === 'factory' ? 'function' : want);
    return { text, typed, kind: KINDS[declared.kind] ?? Kind.Variable, ranksLow: !fits };
  });
}

/** What may come next in a name: a module by its path or by dots, a package, an export, or a member of one. */
export async function suggestNames(
  { typed, want }: NameTarget,
  roots: readonly string[],
  declarations: DeclarationLookup,
): Promise<Suggestion[]> {
  const resolved = async (text: string): Promise<Interpretation | undefined> => {
    const name = new Report().attempt(() => parseName(text, roots, new Position()));
    return name && declarations.interpret(name, want === 'type' ? 'type' : 'module');
  };
  const within = async (text: string, rest: string): Promise<Suggestion[]> => {
    const reading = await resolved(text);
    if (!reading) return [];
    const own = exportsOf(reading, rest, want, declarations);
    // farm.Horse. may go on with an export of the module, or with a member of its class.
    const implied = reading.stem && { ...reading, members: [reading.stem, ...reading.members] };
    return implied ? [...own, ...exportsOf(implied, rest, want, declarations)] : own;
  };

  const exported = /^(.+)#(?:([^/#]*)\.)?([^/#.]*)$/s.exec(typed);
  if (exported) {
    const [, module, members, rest] = exported;
    if (members) return within(`${module}#${members}`, rest!);
    // Without its #, a package such as pg would read as a dotted name.
    const reading = await resolved(`${module}#default`);
    return reading ? exportsOf({ ...reading, members: [] }, rest!, want, declarations) : [];
  }

  const inFolder = (folder: string): Suggestion[] =>
    modulesIn(folder, roots, want).map(({ name, kind }) => ({
      text: folder + name + (kind === Kind.Folder ? '/' : ''),
      typed,
      kind,
    }));
  if (isPath(typed)) return inFolder(typed.includes('/') ? typed.replace(/[^/]*$/, '') : `${typed}/`);

  const [, start, rest = typed] = /^([^/]+)\.([^./]*)$/s.exec(typed) ?? [];
  const segments = modulesIn(start?.replaceAll('.', '/') ?? '', roots, want).filter(({ name }) => !name.includes('.'));
  const dotted = segments.map(({ name, kind }) => ({ text: name, typed: rest, kind }));
  if (start) return [...dotted, ...(await within(start, rest))];
  const packages = roots.slice(0, 1).flatMap(packagesOf);
  return [
    ...(typed ? dotted : inFolder('./')),
    ...packages.map((text) => ({ text, typed, kind: Kind.Module, ranksLow: true })),
  ];
}
