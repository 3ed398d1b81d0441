// As much of Vite as the plug-in uses. It is the same from Vite 5 on, and spelling it out spares an install from git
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
  moduleGraph: ModuleGraph;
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
