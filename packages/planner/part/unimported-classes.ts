import { classNameOf } from '../../inversify/injection/plan-identifiers.js';
import { scriptMayDecorate } from '../../inversify/decorations/decorated-scripts.js';
import type { Finder } from '../../loader/finding/finder.js';
import type { Declared, Type } from '../../model/declared.js';
import type { Name } from '../../model/definitions.js';
import { once } from '../../model/groups.js';
import { isSource } from '../../project/file-kinds.js';
import { looseName } from '../../runtime/identifier-table.js';
import type { SourceView } from '../source-view.js';

/** The type of a class's instances, and all that it extends or implements. */
function lineageOf(declared: Declared): Type[] {
  if (declared.kind === 'unread' || declared.kind === 'function') return [];
  const type = declared.kind === 'value' ? declared.instanceType : declared.type;
  return type?.kind === 'object' ? [type, ...type.supertypes] : [];
}

/**
 * Answers questions about the classes that a config names from their sources, so that they need not be imported. Where a
 * source does not tell, the answer is yes. It is no for a name that leads to no module.
 */
export class UnimportedClasses {
  readonly #finder: Finder;
  readonly #sources: SourceView;
  readonly #declared = new Map<string, Promise<Declared | undefined>>();

  constructor(finder: Finder, sources: SourceView) {
    this.#finder = finder;
    this.#sources = sources;
  }

  /** Whether the export may be the class that is called `className`. */
  async mayBe(name: Name, className: string): Promise<boolean> {
    if (looseName(classNameOf(name)) === looseName(className)) return true;
    const declared = await this.#read(name);
    if (declared?.kind === 'class' || declared?.kind === 'function') return declared.name === className;
    return declared?.kind === 'unread' || declared?.kind === 'value';
  }

  /** Whether the class may extend the class that is called `className`. */
  async mayExtend(name: Name, className: string): Promise<boolean> {
    const declared = await this.#read(name);
    return (declared ? lineageOf(declared) : []).some((type) => {
      if (type.kind === 'unread' || type.named?.name.split(/[#.]/).at(-1) === className) return true;
      return type.kind === 'object' && type.named?.kind !== 'external' && !!type.hiddenBases;
    });
  }

  /** Whether the class or one of its bases may have decorators. */
  async mayBeDecorated(name: Name): Promise<boolean> {
    const declared = await this.#read(name);
    if (declared?.kind !== 'class') return declared?.kind === 'unread' || declared?.kind === 'value';
    const classes = lineageOf(declared).flatMap((it) => (it.kind === 'object' && it.named?.kind === 'class' ? it : []));
    const files = new Set(classes.flatMap(({ named }) => named!.at?.file ?? []));
    return declared.decorated || [...files].some((file) => !isSource(file) && scriptMayDecorate(file));
  }

  /** Whether the export is declared as a class, as opposed to a constant that may hold anything. */
  async isClass(name: Name): Promise<boolean> {
    return (await this.#read(name))?.kind === 'class';
  }

  #read(name: Name): Promise<Declared | undefined> {
    return once(this.#declared, [name.text, ...name.roots].join('\0'), async () => {
      const located = name.given ? undefined : await this.#finder.locate(name, '').catch(() => undefined);
      return located && (await this.#sources.reader()).choose(located.groups, 'class');
    });
  }
}
