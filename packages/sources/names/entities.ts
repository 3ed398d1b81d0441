import type { Unread } from '../../model/declared.js';
import type { Own, Scope, Meaning } from '../syntax/scope.js';

/** What a name turns out to be, once imports and exports are followed. */
export type Entity = Own | Module | Foreign | Unread;

export interface Module {
  kind: 'module';
  scope: Scope;
}

/** Something in a module that is not read: a built-in, a package with no declarations, or the globals. */
export interface Foreign {
  kind: 'foreign';
  /** The same however the module is reached. It is empty for the globals. */
  key: string;
  /** For messages. */
  module: string;
  path: string[];
}

export const GLOBALS: Foreign = { kind: 'foreign', key: '', module: '', path: [] };

/** Most such modules are CommonJS, whose default export is the module itself. */
export function within(foreign: Foreign, name: string): Foreign {
  const itself = !foreign.path.length && name === (foreign.key ? 'default' : 'globalThis');
  return itself ? foreign : { ...foreign, path: [...foreign.path, name] };
}

export function idOf(entity: Exclude<Entity, Unread>): string {
  if (entity.kind === 'foreign') return `${entity.key}#${entity.path.join('.')}`;
  return entity.kind === 'own' ? entity.id : entity.scope.prefix;
}

/** `pg#Pool`, or a global's name. */
export const foreignName = ({ module, path }: Foreign): string => [module, path.join('.')].filter(Boolean).join('#');

/** `emitted` is a value that is still there once the types are erased. */
export type Sought = Meaning | 'emitted';

export const meaningOf = (sought: Sought): Meaning => (sought === 'emitted' ? 'value' : sought);
