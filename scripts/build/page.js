import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

const FOLDER = 'packages/inspect/page';

async function bundle(file, options) {
  const { outputFiles } = await build({
    entryPoints: [`${FOLDER}/${file}`],
    bundle: true,
    minify: true,
    write: false,
    ...options,
  });
  return outputFiles[0].text;
}

/** The parts of the page that `castlist graph` writes, as JSON. The script holds dagre, so it carries dagre's licence. */
export async function buildPage() {
  const licence = readFileSync('node_modules/@dagrejs/dagre/LICENSE', 'utf8');
  const banner = { js: `/*! This page is laid out by dagre.\n\n${licence}*/` };
  return JSON.stringify({
    markup: readFileSync(`${FOLDER}/markup.html`, 'utf8'),
    style: await bundle('style.css'),
    script: await bundle('page-entry.ts', { format: 'iife', target: 'es2023', legalComments: 'none', banner }),
  });
}
