import { isAbsolute } from 'node:path';
import type { Finder, Located } from '../../loader/finding/finder.js';
import type { ExportKind } from '../../loader/importing/members.js';
import type { ModuleOpener } from '../../loader/importing/module-cache.js';
import { Loader } from '../../loader/loader.js';
import type { Declared, Unread } from '../../model/declared.js';
import type { Callable, ModuleRef, Loaded } from '../../model/definitions.js';
import type { DiskView } from '../../project/disk-view.js';
import { inNodeModules } from '../../project/file-kinds.js';
import { CastlistError, where } from '../../runtime/problem.js';
import type { Entity, Module } from '../names/entities.js';
import { ModuleReader, type ParseFile } from '../names/module-reader.js';
import { NameResolver } from '../names/name-resolver.js';
import { namedByNode } from './commonjs-names.js';
import { DecoratorEffects, type Effect } from './decorator-effects.js';
import { whyMembersAreUnknown } from './unknown-members.js';
import { Stubs } from './stubs.js';

/** The stubs of an application. The plans of several environments share them, so that one class is one object in all. */
export interface StubbedCode {
  names: NameResolver;
  stubs: Stubs;
  decorators: DecoratorEffects;
  /** What an export is declared as, by its TypeScript source or its declaration file. */
  declared(module: ModuleRef, members: readonly string[]): Declared;
}

export function stubbedCodeOf(disk: DiskView, parsed: ParseFile, declared: StubbedCode['declared']): StubbedCode {
  const names = new NameResolver(new ModuleReader('code', disk, parsed));
  return { names, stubs: new Stubs(names), decorators: new DecoratorEffects(names, disk), declared };
}

function openerOf({ names, stubs }: StubbedCode): ModuleOpener {
  return {
    async import(target) {
      if (target.startsWith('node:')) return { exports: await import(/* @vite-ignore */ target), commonJs: false };
      const module = isAbsolute(target) ? names.modules.located({ file: target }) : undefined;
      if (module?.kind === 'module') return stubs.imported(module);
      // Only a syntax error has a position. Any other module that cannot be read is taken to have no known export.
      if (module?.kind === 'unread' && module.at) throw new SyntaxError(`${module.reason} (${where(module.at)})`);
      return { exports: {}, commonJs: false };
    },
  };
}

/** Whether an export of a CommonJS module must be reached through `default`, because Node does not detect its name. */
function isUnderDefault(name: string, module: Module, { modules }: NameResolver): boolean {
  if (module.scope.file.isModule) return false;
  const named = namedByNode(module, modules);
  return name === 'default' ? named.has('__esModule') : !named.has(name);
}

/** The loader of `--no-import`. It gives stubs, and assumes that a computed export is what the config says it is. */
export class StubLoader extends Loader {
  readonly #code: StubbedCode;
  /** The stubs of exports that were not seen, and are only assumed to exist. */
  readonly #assumed = new WeakSet<Loaded<unknown>>();

  constructor(finder: Finder, code: StubbedCode) {
    super(finder, openerOf(code));
    this.#code = code;
  }

  override async load(located: Located, want: ExportKind): Promise<Loaded<unknown>> {
    try {
      return await super.load(located, want);
    } catch (error) {
      const isMissing = error instanceof CastlistError && error.problems[0]!.code === 'export-not-found';
      const trusted = isMissing ? this.#assume(located) : undefined;
      if (!trusted) throw error;
      this.#assumed.add(trusted);
      return trusted;
    }
  }

  /** Why an export could only be assumed to be what is wanted, if that is so. A package's declarations count as proof. */
  doubtOf(loaded: Loaded<unknown>, want: ExportKind): Unread | undefined {
    const { value, module, members } = loaded;
    const why = this.#code.stubs.whyUnknown(value);
    if (!why || !module) return undefined;
    // `@import` takes any value, so it is enough that the export exists.
    if (want === 'import' && !this.#assumed.has(loaded) && this.#code.stubs.entityOf(value)) return undefined;
    const { kind } = this.#code.declared(module, members);
    const vouched =
      want === 'import' ? kind !== 'unread' && kind !== 'external' : kind === (want === 'class' ? 'class' : 'function');
    return vouched && (want === 'import' || inNodeModules(module.file ?? '')) ? undefined : why;
  }

  /** What the decorators of a class may do. */
  effectsOn({ value }: Loaded<unknown>): Effect[] {
    return this.#code.decorators.effectsOn(this.#code.stubs.entityOf(value));
  }

  /**
   * A stub for an export that is not seen, if its module may have more exports than are seen. A dotted name gets none,
   * since it could mean several modules.
   */
  #assume({ groups }: Located): Loaded<unknown> | undefined {
    const { names, stubs } = this.#code;
    const { module, members: written, stem } = groups[0]![0]!;
    if (stem !== undefined || module.specifier?.startsWith('node:')) return undefined;
    const members = written.length ? written : ['default'];
    const opened = names.modules.located(module);
    let holder: Entity = opened;
    for (const name of members) {
      const next: Entity | undefined = names.member(holder, name, 'emitted');
      if (!next || next.kind === 'unread') break;
      holder = next;
    }
    const why = whyMembersAreUnknown(holder, names);
    if (!why) return undefined;
    const access =
      opened.kind === 'module' && isUnderDefault(members[0]!, opened, names) ? ['default', ...members] : members;
    return { value: stubs.unknown(members.join('.'), why) as Callable, module, members, access };
  }
}
