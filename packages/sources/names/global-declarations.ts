import { declarationsOf, type LexicalScope, type SourceSymbol } from '../syntax/lexical-scope.js';
import { idOf, type ExternalName } from './entities.js';
import type { ModuleReader } from './module-reader.js';

function symbolAt(globals: LexicalScope, path: readonly string[]): SourceSymbol | undefined {
  const namespace = path
    .slice(0, -1)
    .reduce<LexicalScope | undefined>((it, name) => it?.locals.get(name)?.namespace, globals);
  return namespace?.locals.get(path.at(-1)!);
}

/**
 * The declaration of a global type, if the project has one: in a `declare global` block, or in a file with no import or
 * export. It keeps the id of the bare name, so it is the same type where that file is not deployed.
 */
export function findGlobalType(global: ExternalName, modules: ModuleReader): SourceSymbol | undefined {
  const { usedIn, path } = global;
  if (!usedIn || !path.length) return undefined;
  const name = path.at(-1)!;
  const files = new Set([usedIn, ...modules.filesDeclaring(name, usedIn.path)]);
  const symbols = [...files].flatMap((file) => symbolAt(file.globals, path) ?? []);
  const declarations = symbols.flatMap((it) => declarationsOf(it, 'type'));
  return declarations.length ? { kind: 'symbol', id: idOf(global), name, declarations } : undefined;
}
