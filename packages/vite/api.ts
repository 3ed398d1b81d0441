// As much of Vite as the plug-in uses. Spelling it out spares an install from git
// all of Vite. test/hosts holds it against the real types.

export interface ViteError {
  message: string;
  stack: string;
  plugin: string;
  id?: string;
  frame?: string;
  loc?: { file: string; line: number; column: number };
}

export interface ViteConfig {
  root: string;
  command: 'build' | 'serve';
  plugins: readonly { name: string }[];
  server: { watch?: object | null };
  logger: Record<'info' | 'warn' | 'error', (message: string, options?: { timestamp?: boolean }) => void>;
}

interface ModuleGraph {
  onFileChange(file: string): void;
}

export interface ViteServer {
  config: ViteConfig;
  /** The modules of the browser and of `ssr`. */
  moduleGraph: ModuleGraph;
  /** From Vite 6 on: those two, and any that the project adds, such as a worker. */
  environments?: Record<string, { moduleGraph: ModuleGraph; hot: { send(payload: { type: 'full-reload' }): void } }>;
  ws: {
    send(payload: { type: 'error'; err: ViteError } | { type: 'full-reload' }): void;
    close(): Promise<unknown>;
  };
}

/** The `this` of a hook. */
export interface HookContext {
  meta: { watchMode: boolean };
  addWatchFile(file: string): void;
}
