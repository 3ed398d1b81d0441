import { commandLine } from '../loader/host/host.js';

/** Arranges for tsx to be registered just before the first import, when the application's source folder is known. */
export function enableTypeScript(): void {
  let ready: Promise<void> | undefined;
  // Bun and Deno run TypeScript themselves.
  if (process.versions.bun || process.versions.deno) ready = Promise.resolve();
  commandLine.prepare = (root, files) =>
    (ready ??= import('./tsx.js').then(({ registerTsx }) => registerTsx(root, [...files])));
}
