type Matcher = (specifier: string) => string[];

/** Reads the `paths` of the application's tsconfig.json. */
export class TsconfigPaths {
  readonly #matchers = new Map<string, Promise<Matcher | null>>();

  /** The paths that the tsconfig nearest to `folder` maps a specifier to. */
  async candidates(specifier: string, folder: string): Promise<string[]> {
    if (!this.#matchers.has(folder)) this.#matchers.set(folder, read(folder));
    return (await this.#matchers.get(folder))?.(specifier) ?? [];
  }
}

async function read(folder: string): Promise<Matcher | null> {
  const { getTsconfig, createPathsMatcher } = await import('get-tsconfig');
  try {
    const tsconfig = getTsconfig(folder);
    return tsconfig && createPathsMatcher(tsconfig);
  } catch {
    // A broken tsconfig is for the compiler to report; a running program can do without it.
    return null;
  }
}
