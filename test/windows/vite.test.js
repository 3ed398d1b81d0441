import { describe, test } from 'node:test';
import { app, background, SUITE, withSmallDrive, write } from './support/site.js';

const saying = (word) => ({ 'castlist.yaml': `bindings: { word: { value: '${word}' } }` });

/** A dev server that keeps printing what two of its environments would serve as the wiring. */
const main = `import { setTimeout } from 'node:timers/promises';
  import { castlist } from 'castlist/vite';
  import { createServer } from ${JSON.stringify(import.meta.resolve('vite'))};
  const { environments } = await createServer({
    plugins: [castlist({ out: 'src/wiring.js' })],
    environments: { worker: {} },
    optimizeDeps: { noDiscovery: true },
    logLevel: 'silent',
    server: { middlewareMode: true, ws: false },
  });
  const served = (name) => environments[name].transformRequest('/src/wiring.js').then(
    ({ code }) => /Hello|Howdy/.exec(code)[0],
    ({ message }) => /unknown-token/.exec(message)?.[0] ?? message,
  );
  for (;;) {
    console.log(await served('client'), await served('worker'));
    await setTimeout(250);
  }`;

describe('Vite', SUITE, () => {
  test('serves the error while the config is broken, when started from c:\\', async (t) => {
    const folder = app({ ...saying('Hello'), 'main.js': main });
    const prints = background(t, ['main.js'], withSmallDrive(folder));
    await prints(/Hello Hello/);
    write(folder, saying('@nothing'));
    await prints(/unknown-token unknown-token/);
    write(folder, saying('Howdy'));
    await prints(/Howdy Howdy/);
  });
});
