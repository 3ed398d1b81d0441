import type { Loaded } from '../model/definitions.js';
import type { DiskView } from '../project/disk-view.js';
import { isTypeScript } from '../project/file-kinds.js';
import { isCommonJs } from '../project/packages.js';
import type { Output } from './output.js';

/** Whether a plain import of a CommonJS export would, under some host, give a different value than its types say. */
export function dependsOnHost(loaded: Loaded<unknown>, { format, interop }: Output, disk: DiskView): boolean {
  const { module, members, access } = loaded;
  const file = module!.file;
  if (!file || isTypeScript(file) || !isCommonJs(file, disk)) return false;
  return format === 'bundler' ? access.length > members.length : !interop && members[0] === 'default';
}

/** The helper function with which generated code reads such an export under any host. */
export function holderOf(isTyped: boolean): string {
  const signature = isTyped ? '(module: any, name: string): any' : '(module, name)';
  return `/** What holds an export of CommonJS. Node, bundlers and compilers each wrap it in their own way. */
function holderOf${signature} {
  if (module.default?.__esModule) return module.default;
  return name in module ? module : (module.default ?? { default: module });
}`;
}
