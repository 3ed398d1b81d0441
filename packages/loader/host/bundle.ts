import { basename, dirname } from 'node:path';
import { DiskView } from '../../project/disk-view.js';
import { packageAt } from '../../project/packages.js';
import { fail, type Place } from '../../runtime/problem.js';
import { ownFolder } from './caller.js';

/** Whether castlist's code runs from the `dist` folder of its own package. */
function runsFromOwnPackage(): boolean {
  const dist = dirname(ownFolder());
  return basename(dist) === 'dist' && packageAt(dirname(dist), new DiskView()).manifest.name === 'castlist';
}

let bundled: boolean | undefined;

/** Whether castlist's code has been put in a bundle, as the application's classes will have been too. */
export const isBundled = (): boolean => (bundled ??= !runsFromOwnPackage());

/** In a bundle, a file on disk is at best a second copy of the class that the application has. */
export function refuseInBundle(message: string, at?: Place, cause?: unknown): never {
  const hint =
    'Run "castlist compile --out wiring.ts", and import createContainer from that file. Or keep castlist and the named modules out of the bundle, or pass an importer that finds them.';
  return fail('module-not-found', `${message}, since castlist is in a bundle: use castlist compile`, at, {
    hint,
    ...(cause !== undefined && { cause }),
  });
}
