import { dirname } from 'node:path';
import { once } from '../../model/groups.js';
import { installedPackage } from '../../project/packages.js';

function installedVersion(file: string): string | undefined {
  const version = installedPackage('inversify', dirname(file))?.manifest.version;
  return parseInt(version ?? '') < 7 ? version : undefined;
}

async function emitsMetadata(file: string): Promise<boolean> {
  const { Tsconfigs } = await import('../../project/tsconfigs.js');
  return !!new Tsconfigs().governing(file)[0]?.options.emitDecoratorMetadata;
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
