// One process for all the files, so that the package is packed once. Each file also runs alone.
import './runtimes.test.js';
