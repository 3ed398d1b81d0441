import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { plugAndPlayOf } from '../../project/packages.js';
import { conditions } from './conditions.js';

/** Resolves as an `import` in the module at the URL `parent` would, by Node's rules, for a host that cannot be asked. */
export async function imitateImport(parent: string): Promise<(specifier: string) => string> {
  const { moduleResolve } = await import('import-meta-resolve');
  const file = fileURLToPath(parent);
  const resolve = (specifier: string, kind: 'import' | 'require'): string => {
    const active = new Set(conditions(kind));
    const mapped = plugAndPlayOf(file)?.resolveRequest(specifier, file, { conditions: active });
    if (mapped) return pathToFileURL(mapped).href;
    try {
      return moduleResolve(specifier, new URL(parent), active, false).href;
    } catch (error) {
      // The error has the URL if the only fault is that the file does not exist.
      const { url } = error as { url?: string };
      if (url) return String(url);
      throw error;
    }
  };
  return (specifier) => {
    const url = resolve(specifier, 'import');
    try {
      // If `import` and `require` agree, ask the host's real `require`, which knows conditions that the flags do not
      // show.
      if (url !== resolve(specifier, 'require')) return url;
      const path = createRequire(parent).resolve(specifier);
      return isAbsolute(path) ? pathToFileURL(path).href : url;
    } catch {
      return url;
    }
  };
}
