import type { parse } from 'cjs-module-lexer';
import { hostRequire } from '../../loader/host/caller.js';
import type { Module } from '../names/entities.js';
import type { ModuleReader } from '../names/module-reader.js';

function lexed(text: string): ReturnType<typeof parse> {
  const lexer: { parse: typeof parse } = hostRequire()('cjs-module-lexer');
  try {
    return lexer.parse(text);
  } catch {
    // Node too finds no names in what its lexer cannot read.
    return { exports: [], reexports: [] };
  }
}

/** The exports of CommonJS that an ES module can import by name, as Node's own lexer finds them. */
export function namedByNode(first: Module, modules: ModuleReader): Set<string> {
  const names = new Set<string>();
  const files = new Set([first.scope.file]);
  for (const file of files) {
    const { exports, reexports } = file.isTypeScript ? { exports: [], reexports: [] } : lexed(file.text);
    for (const name of exports) if (name !== 'default') names.add(name);
    for (const specifier of reexports) {
      const found = modules.find(specifier, file.path);
      const module = found?.file === undefined ? undefined : modules.located(found);
      if (module?.kind === 'module' && !module.scope.file.isModule) files.add(module.scope.file);
    }
  }
  return names;
}
