import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import type { TsConfigJsonResolved } from 'get-tsconfig';
import { once } from '../../model/groups.js';

function installedVersion(file: string): string | undefined {
  try {
    return createRequire(file)('inversify/package.json').version;
  } catch {
    // There is none, or it is one of the later versions, which do not export that file.
    return undefined;
  }
}

async function emitsMetadata(file: string): Promise<boolean> {
  const { createFilesMatcher, getTsconfig, parseTsconfig } = await import('get-tsconfig');
  const emits = (config: TsConfigJsonResolved): boolean => !!config.compilerOptions?.emitDecoratorMetadata;
  try {
    const nearest = getTsconfig(dirname(file));
    if (!nearest || emits(nearest.config)) return !!nearest;
    return (nearest.config.references ?? []).some((reference) => {
      const path = resolve(
        dirname(nearest.path),
        reference.path,
        reference.path.endsWith('.json') ? '' : 'tsconfig.json',
      );
      const config = parseTsconfig(path);
      return emits(config) && !!createFilesMatcher({ path, config })(file);
    });
  } catch {
    // A broken tsconfig is for the compiler to report.
    return false;
  }
}

function byFolder<T>(find: (file: string) => T): (file: string) => T {
  const found = new Map<string, T>();
  return (file) => once(found, dirname(file), () => find(file));
}

/** What a module is built with, as far as that changes what its decorators mean. */
export class Toolchain {
  /** The version of inversify that a file imports, if that is an early one. */
  readonly inversify = byFolder(installedVersion);
  /** Whether the project of a TypeScript file has `emitDecoratorMetadata`. */
  readonly emitsMetadata = byFolder(emitsMetadata);
}
