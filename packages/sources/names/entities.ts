import type { Unread } from '../../model/declared.js';
import type { SourceSymbol, LexicalScope, Meaning, SourceFile } from '../syntax/lexical-scope.js';

/** What a name refers to, once imports and exports are followed. */
export type Entity = SourceSymbol | Module | ExternalName | Unread;

export interface Module {
  kind: 'module';
  scope: LexicalScope;
}

/** A name whose declaration is not followed: in a built-in module, in a package that ships no types, or a global. */
export interface ExternalName {
  kind: 'external';
  /** Identifies the module, however it is imported. It is empty for a global. */
  key: string;
  /** The module's name for messages. */
  module: string;
  path: string[];
  /** For a global: the file that uses it, whose project may declare it. */
  usedIn?: SourceFile;
}

export const GLOBALS: ExternalName = { kind: 'external', key: '', module: '', path: [] };

/** A member of an external name. Most such modules are CommonJS, so `default` is taken to be the module itself. */
export function externalMember(external: ExternalName, name: string): ExternalName {
  const itself = !external.path.length && name === (external.key ? 'default' : 'globalThis');
  return itself ? external : { ...external, path: [...external.path, name] };
}

export function idOf(entity: Exclude<Entity, Unread>): string {
  if (entity.kind === 'external') return `${entity.key}#${entity.path.join('.')}`;
  return entity.kind === 'symbol' ? entity.id : entity.scope.prefix;
}

/** `pg#Pool`, or a global's name. */
export const externalText = ({ module, path }: ExternalName): string =>
  [module, path.join('.')].filter(Boolean).join('#');

/** Which meaning of a name is looked up. `emitted` is a value that exists at run time, so not one from `import type`. */
export type Lookup = Meaning | 'emitted';

export const meaningOf = (lookup: Lookup): Meaning => (lookup === 'emitted' ? 'value' : lookup);
