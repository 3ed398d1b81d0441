import type { Finder } from '../loader/finding/finder.js';
import type { Interpretation } from '../loader/finding/locator.js';
import { Exports } from '../loader/importing/exports.js';
import { fits, type ExportKind } from '../loader/importing/members.js';
import type { Declared, DeclaredClass, Unread, Member } from '../model/declared.js';
import type { ModuleRef } from '../model/definitions.js';
import { once } from '../model/groups.js';
import type { DiskView } from '../project/disk-view.js';
import { declaredOf, declaredByType } from './declared-values.js';
import type { StubbedCode, StubLoader } from './stubs/stub-loader.js';
import { Stubs } from './stubs/stubs.js';
import type { Entity, Module } from './names/entities.js';
import { namesIn } from './names/member-names.js';
import { ModuleReader, type OpenedModule, type ParseFile } from './names/module-reader.js';
import { NameResolver } from './names/name-resolver.js';
import { classOf } from './names/value-resolver.js';
import { TypeFinder } from './type-finder.js';
import type { TypeQueries } from './types/type-context.js';
import { TypeReader } from './types/type-reader.js';

const unread = (reason: string): Unread => ({ kind: 'unread', reason });

function shown(module: OpenedModule): string {
  if (module.kind === 'module') return module.scope.file.name;
  return module.kind === 'external' ? module.module : 'the module';
}

function memberOf(holder: Declared, name: string): Member | undefined {
  if (holder.kind === 'class') return holder.statics.get(name);
  return holder.kind === 'value' && holder.type.kind === 'object' ? holder.type.members.get(name) : undefined;
}

/** Tells what modules declare, without running them. No method throws: what cannot be read is an `Unread`. */
export class SourceReader {
  /** Finds exported types. The methods of this class find values. */
  readonly typeFinder: TypeFinder;
  readonly #disk: DiskView;
  readonly #parsed: ParseFile;
  readonly #names: NameResolver;
  readonly #types: TypeQueries;
  readonly #stubs: Stubs;
  readonly #exports = new Map<OpenedModule, Exports>();
  #code: StubbedCode | undefined;

  constructor(disk: DiskView, parsed: ParseFile) {
    this.#disk = disk;
    this.#parsed = parsed;
    this.#names = new NameResolver(new ModuleReader('types', disk, parsed));
    this.#types = new TypeReader(this.#names);
    this.typeFinder = new TypeFinder(this.#types, disk);
    this.#stubs = new Stubs(this.#names);
  }

  /** The loader of `--no-import`, which reads each module's code and gives stubs of its exports. */
  async loader(finder: Finder): Promise<StubLoader> {
    const { stubbedCodeOf, StubLoader } = await import('./stubs/stub-loader.js');
    this.#code ??= stubbedCodeOf(this.#disk, this.#parsed, (module, members) => this.value(module, members));
    return new StubLoader(finder, this.#code);
  }

  /** An export, or a member of one, such as a static method. */
  value(module: ModuleRef, members: readonly string[]): Declared {
    return this.#within(this.#names.modules.located(module), members);
  }

  #within(opened: OpenedModule, members: readonly string[]): Declared {
    const path = members.length ? members : ['default'];
    let entity: Entity = opened;
    for (const [index, name] of path.entries()) {
      const next = this.#names.member(entity, name, 'emitted');
      if (next) entity = next;
      else if (index) return this.#byType(declaredOf(entity, this.#types), path.slice(index));
      else return unread(`${shown(opened)} is not seen to export ${name}`);
    }
    return declaredOf(entity, this.#types);
  }

  /** The export that a name in a config stands for, chosen among its possible meanings just as the loader would. */
  choose(groups: readonly Interpretation[][], want: ExportKind): Declared {
    for (const reading of groups.flat()) {
      const module = this.#names.modules.located(reading.module);
      if (module.kind !== 'module') continue;
      const { members, stem } = reading;
      // Most names state their export, so the module's other exports need not be read.
      const plain = stem === undefined && members.length ? this.#within(module, members) : undefined;
      if (plain && plain.kind !== 'unread') return plain;
      const found = this.#exportsOf(module).find(reading, want);
      const fitting = Array.isArray(found) ? (found.find((it) => fits(it.value, want)) ?? found[0]) : undefined;
      if (fitting) return this.#within(module, fitting.members);
    }
    const { module, members } = groups[0]![0]!;
    return this.value(module, members);
  }

  /** The values that a module exports, including its re-exports. */
  exports(module: ModuleRef): Map<string, Declared> | Unread {
    const opened = this.#names.modules.located(module);
    if (opened.kind !== 'module')
      return opened.kind === 'unread' ? opened : unread(`${opened.module} has no declarations`);
    const found = new Map<string, Declared>();
    for (const name of [...(opened.scope.exportAssignment ? ['default'] : []), ...namesIn(opened, this.#names)]) {
      const entity = this.#names.member(opened, name, 'emitted');
      if (entity) found.set(name, declaredOf(entity, this.#types));
    }
    return found;
  }

  /** The classes that a file both declares and exports, by the name of the export. */
  classes(file: string): Map<string, DeclaredClass> | Unread {
    const opened = this.#names.modules.located({ file });
    if (opened.kind !== 'module') return opened.kind === 'unread' ? opened : new Map();
    const { scope } = opened;
    const declaredHere = [...scope.exports.keys()].filter((name) => scope.exports.get(name)!.some((it) => !it.from));
    const found = new Map<string, DeclaredClass>();
    for (const name of scope.exportAssignment ? ['default', ...namesIn(opened, this.#names)] : declaredHere) {
      const entity = this.#names.member(opened, name, 'emitted');
      if (entity?.kind !== 'symbol' || classOf(entity)?.scope.file !== scope.file) continue;
      found.set(name, declaredOf(entity, this.#types) as DeclaredClass);
    }
    return found;
  }

  #exportsOf(module: Module): Exports {
    return once(this.#exports, module, () => {
      const { exports, commonJs } = this.#stubs.imported(module);
      return new Exports(exports, commonJs);
    });
  }

  /** A member of a value whose source does not show its members. It is looked up in the value's type. */
  #byType(holder: Declared, [name, ...rest]: readonly string[]): Declared {
    if (name === undefined || holder.kind === 'unread') return holder;
    const member = memberOf(holder, name);
    if (!member) return unread(`${holder.name} is not seen to have the member ${name}`);
    const declaration = { id: `${holder.id}.${name}`, name, at: member.at };
    if (member.kind !== 'method') return this.#byType(declaredByType(member.type, declaration, this.#types), rest);
    return this.#byType({ kind: 'function', ...declaration, signatures: member.signatures }, rest);
  }
}
