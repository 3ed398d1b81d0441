// One process for all the files, so that the package is packed and installed once. Each file also runs alone.
import './hosts.test.js';
import './runners.test.js';
import './inversify.test.js';
import './cli.test.js';
import './types.test.js';
import './package.test.js';
