import { basename, dirname, relative } from 'node:path';
import { Folders, isTypeScript, withoutExtension } from '../loader/folders.js';
import type { Loaded, ModuleRef } from '../model/plan/plan.js';
import { slashes } from '../providers/paths.js';
import { enclose, isIdentifier, member, quote, type Identifiers } from './code.js';

/** An export of a module, and the members to go through from there. */
export interface Target {
  module: ModuleRef;
  members: readonly string[];
}

/** One imported name. */
export interface Import {
  specifier: string;
  name: string;
  local: string;
  /** It is used as a value, and not only in types. */
  value: boolean;
}

/** The file being written. */
export interface Output {
  path: string;
  /** Its project imports TypeScript files by their own extensions. */
  typeScriptExtensions?: boolean;
}

export const clause = ({ name, local }: Import): string =>
  name === local ? name : `${isIdentifier(name) ? name : quote(name)} as ${local}`;

/** The imports of one generated file. */
export class Imports {
  readonly #output: Output;
  readonly #identifiers: Identifiers;
  readonly #commonJs: boolean;
  readonly #modules = new Map<string, Map<string, Import>>();

  constructor(output: Output, identifiers: Identifiers) {
    this.#output = output;
    this.#identifiers = identifiers;
    this.#commonJs = isTypeScript(output.path) && new Folders(false).isCommonJs(output.path);
  }

  get all(): Import[] {
    return [...this.#modules.values()].flatMap((imports) => [...imports.values()]);
  }

  specifier({ file, specifier }: ModuleRef): string {
    if (specifier !== undefined) return specifier;
    const { path, typeScriptExtensions } = this.#output;
    const written = slashes(relative(dirname(path), file!)).replace(/^(?!\.\.\/)/, './');
    // Node reads a specifier as a URL, and TypeScript as a path.
    if (!isTypeScript(path)) return written.replace(/[%#?]/g, encodeURIComponent);
    const keep = typeScriptExtensions && !/\.d\.[cm]?ts$/.test(written);
    return keep ? written : written.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js');
  }

  /** How this file reaches a loaded class. An ES module sees CommonJS as Node shows it, and anything else as written. */
  target({ module, members, access }: Loaded, dynamic = false): Target {
    const asWritten = isTypeScript(module!.file ?? '') || (this.#commonJs && !dynamic);
    return { module: module!, members: asWritten ? members : access };
  }

  /** Imports the export that a target begins with. */
  add({ module, members }: Target, value: boolean): Import {
    const specifier = this.specifier(module);
    const name = members[0]!;
    const imports = this.#modules.get(specifier) ?? new Map<string, Import>();
    const wanted = name === 'default' ? withoutExtension(basename(specifier)) : name;
    const it = imports.get(name) ?? { specifier, name, local: this.#identifiers.take(wanted), value };
    it.value ||= value;
    this.#modules.set(specifier, imports.set(name, it));
    return it;
  }

  /** The code for a target, as a value or within a type. */
  use(target: Target, value: boolean): string {
    return this.add(target, value).local + target.members.slice(1).map(member).join('');
  }

  statements(): string[] {
    return [...this.#modules].map(([specifier, imports]) => {
      const all = [...imports.values()];
      const typesOnly = all.every(({ value }) => !value);
      const names = all.map((it) => (it.value || typesOnly ? '' : 'type ') + clause(it));
      return `import ${typesOnly ? 'type ' : ''}${enclose('{', names, '}')} from ${quote(specifier)};`;
    });
  }
}
