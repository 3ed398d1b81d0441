import { once } from 'node:events';
import { createContainer } from 'castlist';
import type { Services } from './services.js';

const container = await createContainer<Services>({ config: new URL('../castlist.yaml', import.meta.url) });
const log = (message: string): void => container.get('log').write(message);
const signal = Promise.race([once(process, 'SIGTERM'), once(process, 'SIGINT')]);

try {
  await container.start();
  container.watch({ onReload: (changes) => log(`reloaded ${JSON.stringify(changes)}`) });
  console.log(`Try ${await container.get('server').listen(container)}/zip/82414`);

  log(`${(await signal)[0]}: finishing the requests in hand`);
} finally {
  // This awaits the server's stop method first, so each request keeps its objects until it is answered.
  await container.dispose();
}
console.log('Stopped');
