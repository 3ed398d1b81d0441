// The one small service that every host runs. Its classes are the same in JavaScript and in TypeScript.
import assert from 'node:assert/strict';
import { filesOf } from './site.js';

const classes = {
  counter: `export class Counter {
    count = NaN;
    async open() { this.count = 0; }
    close() { console.log('closed after ' + this.count); }
  }`,
  phrase: `export class Phrase {
    word = '';
    constructor(word = '') { this.word = word; }
  }`,
  greeter: `export class Greeter {
    constructor(phrase = { word: '' }, counter = { count: 0 }, visitor = '') {
      this.greet = () => phrase.word + ', ' + visitor + ' (' + ++counter.count + ')';
    }
    greet = () => '';
  }`,
};

/** The config and classes: a singleton with a lifecycle, a transient, and a scoped `greeter` with the input `visitor`. */
export const service = (extension) => ({
  ...filesOf('The service'),
  ...Object.fromEntries(Object.entries(classes).map(([name, code]) => [`src/${name}.${extension}`, code])),
});

/** A program that serves it with node:http until it is asked for /stop. `from` is what gives `createContainer`. */
export const server = (from, extension) => `import { createServer } from 'node:http';
  import { createContainer } from '${from}';
  import { Greeter } from './greeter.${extension}';

  const container = await createContainer();
  await container.start();
  const server = createServer(async (request, response) => {
    response.setHeader('connection', 'close');
    if (request.url === '/stop') return response.end(() => server.close(() => container.dispose()));
    const scope = container.createScope({ visitor: request.url.slice(1) });
    const greeter = scope.get('greeter');
    response.end(greeter instanceof Greeter ? greeter.greet() : 'another copy of Greeter');
    await scope.dispose();
  });
  server.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port));`;

/** Each request to `url/NAME` has a scope of its own, and all share the singleton. */
export async function assertGreets(url) {
  const ask = async (name) => (await fetch(`${url}/${name}`)).text();
  assert.deepEqual([await ask('Ann'), await ask('Bob')], ['Hello, Ann (1)', 'Hello, Bob (2)']);
}
