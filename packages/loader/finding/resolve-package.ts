import { isBuiltin } from 'node:module';
import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ModuleRef } from '../../model/definitions.js';
import { stat } from '../../project/disk.js';
import { installedPackage, splitSpecifier } from '../../project/packages.js';
import type { Folders } from '../folders.js';
import type { Host } from '../host/host.js';
import { importResolver, requireIn, resolveByRunner } from '../host/host-resolvers.js';
import { inDeno } from '../host/runners.js';

/** A module that the host provides without a file: `events`, `node:events`, `bun:sqlite`, `npm:pg`. */
export function hostModule(specifier: string): ModuleRef | undefined {
  // Only importing it tells whether this host has it, and a config may be read for another host.
  if (/^(?!node:|file:)[a-z]{2,}:/.test(specifier)) return { specifier };
  if (!isBuiltin(specifier)) return undefined;
  // Bun counts itself among the built-in modules, and some packages that it replaces.
  if (process.versions.bun && /^(bun|ws|undici)$/.test(specifier)) return { specifier };
  return { specifier: specifier.replace(/^(node:)?/, 'node:') };
}

/** The path or URL that a resolver gives, if it gives one. */
function attempt(resolve: () => string): string | undefined {
  try {
    const answer = resolve();
    return answer.startsWith('file:') ? fileURLToPath(answer) : answer;
  } catch {
    return undefined;
  }
}

function moduleAt(answer: string | undefined, specifier: string, host: Host): ModuleRef | undefined {
  if (answer === undefined) return undefined;
  const known = hostModule(answer);
  // Deno's import map leads to what has no file until it is imported.
  if (known) return inDeno() && !isBuiltin(answer) && !specifier.startsWith('#') ? { specifier } : known;
  if (stat(answer)?.isFile()) {
    host.resolved.add(answer);
    return { file: answer, specifier };
  }
  // A subpath import may name the output of a source that has not been built.
  const file = host.folders.module(dirname(answer), basename(answer));
  return file === undefined ? undefined : { file, specifier };
}

/** Resolves a package or subpath import as a module in `folder` would, trying both `import` and `require`. */
export async function resolvePackage(
  specifier: string,
  folder: string,
  requireFirst: boolean,
  host: Host,
): Promise<ModuleRef | undefined> {
  const asRequire = (): ModuleRef | undefined => {
    const answer = attempt(() => requireIn(folder).resolve(specifier));
    if (answer) host.required.set(answer, { specifier, folder });
    return moduleAt(answer, specifier, host);
  };
  const asImport = async (): Promise<ModuleRef | undefined> => {
    const resolve = await importResolver(folder);
    const answer = attempt(() => resolve(specifier));
    return moduleAt(answer, specifier, host);
  };
  const byRunner = moduleAt(await resolveByRunner(specifier, folder), specifier, host);
  if (byRunner) return byRunner;
  return requireFirst ? (asRequire() ?? asImport()) : ((await asImport()) ?? asRequire());
}

/** Whether the package that a specifier begins with is installed for `folder`, whatever it exports. */
export const isInstalled = (specifier: string, folder: string, { disk }: Folders): boolean =>
  !!installedPackage(splitSpecifier(specifier)[0], folder, disk);
