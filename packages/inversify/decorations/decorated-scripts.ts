import { readText } from '../../project/disk.js';

/** A declaration file keeps no decorators, but every compiler leaves a helper for them in the script beside it. */
export function scriptMayDecorate(file: string): boolean {
  try {
    return /decorate|_param\b/i.test(readText(file.replace(/\.d\.([cm]?)ts$/, '.$1js')));
  } catch {
    return true;
  }
}
