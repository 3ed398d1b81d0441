import type { Unread } from '../../model/declared.js';
import type { SourceSymbol, LexicalScope, Meaning, SourceFile } from '../syntax/lexical-scope.js';

/** What a name turns out to be, once imports and exports are followed. */
export type Entity = SourceSymbol | Module | ExternalName | Unread;

export interface Module {
  kind: 'module';
  scope: LexicalScope;
}

/** Something in a module that is not read: a built-in, a package with no declarations, or the globals. */
export interface ExternalName {
  kind: 'external';
  /** The same however the module is reached. It is empty for the globals. */
  key: string;
  /** For messages. */
  module: string;
  path: string[];
  /** For a global: the file that uses it, whose project may declare it. */
  usedIn?: SourceFile;
}

export const GLOBALS: ExternalName = { kind: 'external', key: '', module: '', path: [] };

/** Most such modules are CommonJS, whose default export is the module itself. */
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

/** `emitted` is a value that is still there once the types are erased. */
export type Lookup = Meaning | 'emitted';

export const meaningOf = (lookup: Lookup): Meaning => (lookup === 'emitted' ? 'value' : lookup);
