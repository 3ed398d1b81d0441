import { dirname, isAbsolute } from 'node:path';
import type { Named } from '../../model/declared.js';
import { DiskView } from '../../project/disk-view.js';
import { packageAt, type Manifest } from '../../project/packages.js';
import { upFrom } from '../../project/paths.js';
import { isNamed } from '../matching/match-type.js';
import type { DoubtRule } from './doubt.js';
import { namesakesPassedOver, passedOver } from './passed-over.js';

/** The package.json of the package that declares a type. The id of a declaration begins with the path of its file. */
function manifestOf({ declaration }: Named, disk: DiskView): Manifest | undefined {
  const folders = isAbsolute(declaration) ? [...upFrom(dirname(declaration))] : [];
  // A package may also have a package.json with no name, in a folder of its build.
  return folders.map((it) => packageAt(it, disk).manifest).find(({ name }) => name);
}

/** `Plugin[]` lacks a class that implements the `Plugin` of another installed version of the same package. */
export const otherPackageVersion: DoubtRule = (argument, context) => {
  const wanted = argument.match.type;
  const namesakes = namesakesPassedOver(argument, context);
  if (!namesakes.length || !isNamed(wanted)) return undefined;
  const disk = new DiskView();
  const { name, version } = manifestOf(wanted.named, disk) ?? {};
  const others = namesakes.filter(({ type }) => {
    const other = manifestOf(type.named!, disk);
    return !!name && other?.name === name && other.version !== version;
  });
  const reason = `whose ${wanted.named.name} comes from another installed version of ${name} than ${version}`;
  const doubt = passedOver(argument, others, reason);
  return doubt && { ...doubt, otherwise: `If not, install one version of ${name}, or name the services in args.` };
};
