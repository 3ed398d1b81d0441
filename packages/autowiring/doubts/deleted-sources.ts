import { basename, dirname, join } from 'node:path';
import type { Report } from '../../model/report.js';
import type { DiskView } from '../../project/disk-view.js';
import { inNodeModules, isTypeScript, withoutExtension } from '../../project/file-kinds.js';
import { display } from '../../project/paths.js';
import { ModuleFiles } from '../../sources/modules/module-files.js';
import type { BoundConfig } from '../scan/bind-scanned.js';

// A compiler does not remove the output of a source that was deleted, so a scan of the output still finds its classes.

/** The last folder of a path that has a usual name for output. Without a tsconfig, its sources are taken to be in `src`. */
const USUAL_OUTPUT = /^(.*[/\\])(?:dist|build|out|lib)(?=[/\\])/;

/** Whether a folder of output holds, at any depth, a script whose TypeScript source is in the folder `sources`. */
function isBuiltFrom(output: string, sources: string, files: ModuleFiles, disk: DiskView): boolean {
  if (!disk.isFolder(sources)) return false;
  return [...disk.entries(output).values()].some((entry) => {
    const source = join(sources, entry.name);
    if (entry.isDirectory()) return isBuiltFrom(join(output, entry.name), source, files, disk);
    return /\.[cm]?jsx?$/.test(entry.name) && isTypeScript(files.running(source) ?? '');
  });
}

/** The tops of the two trees in which a built file and its source have the same path. */
function topFolders(built: string, source: string): [output: string, sources: string] {
  const [output, sources] = [dirname(built), dirname(source)];
  return output !== sources && basename(output) === basename(sources) ? topFolders(output, sources) : [output, sources];
}

/** Where the source of a built file should be, if it is missing although the other sources of the build are there. */
function missingSource(built: string, files: ModuleFiles, disk: DiskView): string | undefined {
  if (isTypeScript(built) || inNodeModules(built)) return undefined;
  const known = files.sourcePathsOf(built);
  const paths = [...known, built.replace(USUAL_OUTPUT, '$1src')].filter((it) => dirname(it) !== dirname(built));
  if (paths.some((it) => files.running(it))) return undefined;
  return paths.find((it) => isBuiltFrom(...topFolders(built, it), files, disk));
}

/** Raises a doubt for each class that only `scan` binds, and whose source has been deleted since it was built. */
export function noteDeletedSources({ bindings, scanned }: BoundConfig, disk: DiskView, report: Report): void {
  const files = new ModuleFiles(disk);
  for (const [token, { exported, source }] of scanned.byToken) {
    const built = exported.module.file!;
    const missing = bindings.get(token)?.history.length === 1 && missingSource(disk.real(built), files, disk);
    if (!missing) continue;
    const finding = `scan binds "${token}" from ${display(built)}, which may be left from an earlier build, since its source ${display(withoutExtension(missing))}.ts does not exist`;
    const message = `${finding}. If that is right, add the binding ${token}: {}. If not, delete the output and build again.`;
    report.note({ message, at: source.at, token, warns: true });
  }
}
