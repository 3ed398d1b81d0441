// One process for all the files, so that the package is packed once. Each file also runs alone.
import './runtimes.test.js';
import './hono.test.js';
import './frameworks.test.js';
import './vite.test.js';
