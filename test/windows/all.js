// One process for all the files, since processes start slowly under Wine. wine.js also runs each file alone.
import './commands.test.js';
import './paths.test.js';
import './watching.test.js';
import './editor.test.js';
import './vite.test.js';
