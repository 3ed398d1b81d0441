import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Container as Inversify } from 'inversify';
import { Finder } from '../../loader/finding/finder.js';
import { ownFile } from '../../loader/host/caller.js';
import { Loader } from '../../loader/loader.js';
import { Position } from '../../model/position.js';
import { parseName } from '../../model/reading/names.js';
import type { NameSettings } from '../../loader/for-name.js';
import { savePolyfill } from '../metadata/polyfill.js';
import type { ParentContainer } from '../parent/parent-container.js';
import { stat, real, upFrom } from '../../providers/disk.js';

/** The package.json of the inversify that a module in `folder` imports. */
function manifestFrom(folder: string): string | undefined {
  const file = [...upFrom(folder)].map((it) => join(it, 'node_modules/inversify/package.json')).find(stat);
  return file && real(file);
}

async function installedCopy({ importer, caller }: NameSettings, folder: string): Promise<unknown> {
  const manifest = manifestFrom(folder);
  if (!manifest || manifest === manifestFrom(dirname(ownFile()))) return undefined;
  if (!(parseInt(JSON.parse(readFileSync(manifest, 'utf8')).version) >= 7)) return undefined;
  const finder = new Finder({ importer, caller, anchors: [folder] });
  const located = await finder.locate(parseName('inversify#Container', [folder], new Position()), 'castlist needs');
  const restorePolyfill = savePolyfill();
  return (await new Loader(finder).load(located, 'class').finally(restorePolyfill)).value;
}

/**
 * A container of inversify 7 or 8 takes a parent only of its own class. This gives the class that the application is
 * likely to use, if that may not be castlist's: the class of its `parent`, else that of the copy which it has installed.
 */
export async function ownCopy(
  settings: NameSettings,
  parent: ParentContainer | undefined,
  folder: string,
): Promise<typeof Inversify | undefined> {
  // An application that cannot import its own copy makes no child with it.
  if (!parent || 'getAllTagged' in parent) return installedCopy(settings, folder).catch(() => undefined) as never;
  let prototype = Object.getPrototypeOf(parent);
  while ('isBound' in (Object.getPrototypeOf(prototype) ?? {})) prototype = Object.getPrototypeOf(prototype);
  return 'isCurrentBound' in prototype ? prototype.constructor : undefined;
}
