import { dirname, join, resolve } from 'node:path';
import type { Type } from '../../model/declared.js';
import { DiskView } from '../../project/disk-view.js';
import { packageAround } from '../../project/packages.js';
import { inside } from '../../project/paths.js';

const MODES = new Map([
  ['InScope', 'inScope'],
  ['Current', 'current'],
] as const);

/** Whether a file is one of castlist's own, as built or, where the package is linked, as its source. */
function isCastlistFile(file: string): boolean {
  const folder = packageAround(dirname(file), new DiskView(), 'castlist')?.folder;
  return folder !== undefined && ['dist', 'packages'].some((it) => inside(join(folder, it), file));
}

/** The `T` of castlist's `InScope<T>` and `Current<T>`, and the reference that each stands for. */
export function unwrapScopeType(type: Type): [Type, 'inScope' | 'current'] | undefined {
  const named = type.kind === 'function' ? type.named : undefined;
  const mode = MODES.get(named?.name as never);
  // The application may have a type of its own with one of these names.
  return mode && named?.at?.file && isCastlistFile(resolve(named.at.file)) ? [named.args[0]!, mode] : undefined;
}
