import { resolve } from 'node:path';
import { globSync, type FileSystemAdapter } from 'tinyglobby';
import { entriesOf } from './disk.js';

/** The library lists folders through disk.ts, so that a watcher knows each folder in which a new file would match. */
const fs = { readdirSync: (folder: string) => entriesOf(resolve(folder)) } as unknown as FileSystemAdapter;

/** The paths from `folder` of the files that a glob matches. */
export const filesMatching = (glob: string, folder: string, ignore = ['**/node_modules/**']): string[] =>
  globSync(glob, { cwd: folder, expandDirectories: false, ignore, fs });
