import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hostRequire } from '../../loader/host/caller.js';
import { DiskView } from '../../project/disk-view.js';
import { entriesOf, stat } from '../../project/disk.js';
import { inNodeModules } from '../../project/file-kinds.js';
import { packageAround } from '../../project/packages.js';
import { upFrom } from '../../project/paths.js';
import { isProjectFile, type ReadLog } from '../../project/read-log.js';

// The host reads the modules that a compile imports, and castlist does not. These functions add them to the compile's log.

/** Notes each module that Node compiles from now on. Its inspector reports them all, whichever loader found them. */
export async function logImportedModules(log: ReadLog): Promise<void> {
  const { Session } = await import('node:inspector');
  const session = new Session();
  const disk = new DiskView();
  const began = Date.now();
  const note = (path: string): void => {
    if (inNodeModules(path)) return;
    // The module has been read by now, so an edit since the compile began may have come too late for it.
    const changed = stat(path)?.ctimeMs ?? 0;
    log.note('content', path, changed > began && changed <= Date.now() ? 'outdated' : undefined);
    packageAround(dirname(path), disk);
  };
  session.connect();
  session.on('Debugger.scriptParsed', ({ params: { url } }) => url.startsWith('file:///') && note(fileURLToPath(url)));
  session.post('Debugger.enable');
  session.post('Debugger.setSkipAllPauses', { skip: true });
  // A JSON file is required without being compiled.
  process.prependListener('exit', () => Object.keys(hostRequire().cache).forEach(note));
}

/** Notes every source under a folder, for when the modules that matter cannot be known. */
export function logAllUnder(folder: string, log: ReadLog): void {
  log.note('listing', folder);
  for (const it of entriesOf(folder)) {
    const path = join(folder, it.name);
    if (!it.isDirectory() && isProjectFile(it.name)) log.note('content', path);
    else if (it.isDirectory() && it.name !== 'node_modules' && !it.name.startsWith('.')) logAllUnder(path, log);
  }
}

/** A module that is missing or does not parse is never compiled. This notes the places where one may be mended or installed. */
export function logAroundModules(log: ReadLog): void {
  const modules = log.reads.filter(({ aspect, path }) => aspect === 'content' && /\.[cm]?[jt]sx?$/.test(path));
  for (const folder of new Set(modules.map(({ path }) => dirname(path)))) {
    if (!inNodeModules(folder)) logAllUnder(folder, log);
    for (const above of upFrom(folder)) log.note('listing', join(above, 'node_modules'));
  }
}
