import { commandLine } from '../loader/host/host.js';

/** Has tsx registered before the first import, since only then is it known where the application's sources are. */
export function enableTypeScript(): void {
  let ready: Promise<void> | undefined;
  // Bun and Deno run TypeScript themselves.
  if (process.versions.bun || process.versions.deno) ready = Promise.resolve();
  commandLine.prepare = (root, files) =>
    (ready ??= import('./tsx.js').then(({ registerTsx }) => registerTsx(root, [...files])));
}
