import { resolve } from 'node:path';
import { real } from '../project/disk.js';
import { inside } from '../project/paths.js';
import type { Place } from '../runtime/problem.js';

interface Finding extends Place {
  message: string;
  hint?: string;
  env?: string;
}

const escaped = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);

/** GitHub looks for the file from the top of the workspace, wherever the command ran. */
function fromWorkspace(file: string): string {
  const workspace = process.env.GITHUB_WORKSPACE;
  if (!workspace) return file;
  const path = resolve(file);
  return inside(workspace, path) ?? inside(real(workspace), real(path)) ?? path;
}

/** Under GitHub Actions, prints the command that shows a finding on its line of a pull request. */
export function annotate(level: 'error' | 'warning', title: string, it: Finding, stream: NodeJS.WriteStream): void {
  if (process.env.GITHUB_ACTIONS !== 'true') return;
  const fields = Object.entries({ file: it.file && fromWorkspace(it.file), line: it.line, col: it.column, title })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${escaped(`${value}`).replace(/[:,]/g, encodeURIComponent)}`);
  const text = [it.message, it.hint, it.env && `In: ${it.env}`].filter(Boolean).join('\n');
  stream.write(`::${level} ${fields.join(',')}::${escaped(text)}\n`);
}
