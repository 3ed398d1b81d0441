import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

function executable() {
  const folders = process.env.PATH.split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const found = process.env.CHROMIUM ?? names.flatMap((name) => folders.map((it) => join(it, name))).find(existsSync);
  if (!found) throw new Error('These tests need Chromium: put it on PATH, or set CHROMIUM to its path.');
  return found;
}

// Left alone, Chromium calls home.
const args = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export const launchOptions = () => ({ executablePath: executable(), args });
