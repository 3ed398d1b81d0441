import { basename, join } from 'node:path';
import type { Name } from '../../model/definitions.js';
import { isPath } from '../../model/reading/names.js';
import { stat } from '../../project/disk.js';
import { isDeclaration, withoutExtension } from '../../project/file-kinds.js';
import { display, toPath } from '../../project/paths.js';
import { didYouMean } from '../../runtime/nearest.js';
import { type Folders } from '../folders.js';
import { isInstalled } from './resolve-package.js';

/** Why no module was found for a name: the end of a message, and a hint. */
type Explanation = [fault: string, hint: string];

const nearest = (path: string, roots: readonly string[], folders: Folders): string | undefined =>
  roots.map((root) => folders.nearest(root, path)).find(Boolean);

function suggestion(written: string, mended: string | undefined): string {
  const caseOnly = mended !== undefined && mended !== written && mended.toLowerCase() === written.toLowerCase();
  return didYouMean(mended) + (caseOnly ? 'Letter case matters. ' : '');
}

function tried(paths: string[], roots: readonly string[]): string {
  const forms = 'each as a .js or .ts file (also .mjs, .cjs, .mts, .cts) and as a folder with an index';
  const gone = roots.some(stat)
    ? ''
    : ` The root ${display(roots[0]!)} does not exist. For built code, pass roots: [import.meta.dirname] or --root. For a bundle, run castlist compile.`;
  return `Tried ${[...new Set(paths)].map(display).join(', ')}, ${forms}.${gone}`;
}

/** The modules that a dotted name may stand for, the longest first. */
const pathsOf = ({ members }: Name): string[] =>
  members.slice(0, 8).map((_, index) => members.slice(0, members.length - index).join('/'));

/** The hint for a dotted name that is a near miss of a module's path, if it is one. */
export function respelling(name: Name, folders: Folders): string {
  const { module, members, roots, text } = name;
  const paths = module === undefined ? pathsOf(name) : [];
  const near = paths.map((path) => nearest(path, roots, folders)?.split('/')).find(Boolean);
  const mended = near && [...near, ...members.slice(near.length)].join('.');
  return mended === text ? '' : suggestion(text, mended);
}

/** The hint for a dotted name that may have been meant as a package. */
function asPackage({ text, members: [first, ...rest] }: Name, from: readonly string[], folders: Folders): string {
  if (rest.length)
    return from.some((it) => isInstalled(first!, it, folders)) ? didYouMean(`${first}#${rest.join('.')}`) : '';
  return text === text.toLowerCase() ? 'If it is a package, install it. ' : '';
}

function noDottedName(name: Name, from: readonly string[], folders: Folders): Explanation {
  const all = name.roots.flatMap((root) => pathsOf(name).map((it) => join(root, it)));
  return [
    `${name.text}, which is no module under the roots`,
    (respelling(name, folders) || asPackage(name, from, folders)) + tried(all, name.roots),
  ];
}

/** The hint for a name that has a dot, a colon or a slash in the place of its #. */
function lacksHash({ text, roots }: Name, folders: Folders): string {
  const [, module, member] = /^([^#]*[^#./])[.:/](\p{Lu}[\p{ID_Continue}$]*)$/u.exec(text) ?? [];
  if (!module || !roots.some((root) => folders.module(root, module))) return '';
  return didYouMean(`${isPath(module) ? '' : './'}${module}#${member}`);
}

/** The hint for a path that begins with the folder of its root. */
function repeatsRoot(module: string, roots: readonly string[], folders: Folders): string {
  const within = module.replace(/^\.\/[^/]+/, '.');
  const root = roots.find((it) => module.startsWith(`./${basename(it)}/`) && folders.module(it, within));
  return root ? `${didYouMean(within)}A name starts from the root, ${display(root)}. ` : '';
}

function noFile(module: string, name: Name, folders: Folders): Explanation {
  const { roots, at } = name;
  const paths = roots.map((root) => toPath(module, 'a module', root, at));
  const cause = roots.some((root) => isDeclaration(folders.module(root, withoutExtension(module), true) ?? ''))
    ? 'There is only a declaration file, which holds no code. '
    : suggestion(module, nearest(module, roots, folders)) ||
      lacksHash(name, folders) ||
      repeatsRoot(module, roots, folders);
  return [`the module ${module}, which does not exist`, cause + tried(paths, roots)];
}

function noPackage(module: string, name: Name, from: readonly string[], folders: Folders): Explanation {
  if (module.startsWith('node:')) return [`${module}, which is no built-in module`, `This is Node ${process.version}.`];
  const looked = `Looked from ${from.map(display).join(', ')}.`;
  if (module.startsWith('#')) {
    return [`the import ${module}, which leads to no module`, `See "imports" in package.json. ${looked}`];
  }
  const installed = (it: string): boolean => from.some((folder) => isInstalled(it, folder, folders));
  const say = (cause: string): Explanation => [`the package ${module}, which cannot be found`, `${cause} ${looked}`];
  if (installed(module)) return say('The package is installed, but does not export that path.');
  if (installed(module.toLowerCase())) return say(suggestion(module, module.toLowerCase()).trim());
  const local = nearest(module, name.roots, folders);
  return say(`${didYouMean(local && `./${local}`) || lacksHash(name, folders)}Install it, or begin a path with ./.`);
}

/** `packagesFrom` holds the folders where packages were looked for. */
export function whyNotFound(name: Name, packagesFrom: readonly string[], folders: Folders): Explanation {
  const { module } = name;
  if (module === undefined) return noDottedName(name, packagesFrom, folders);
  return isPath(module) ? noFile(module, name, folders) : noPackage(module, name, packagesFrom, folders);
}
