import { succeed } from '../../support/packed.js';
import { tool } from './site.js';

export const tsconfig = (options) => ({
  compilerOptions: {
    target: 'es2023',
    module: 'nodenext',
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: [],
    ...options,
  },
});

export const typeCheck = (folder) => succeed(process.execPath, [tool('typescript/bin/tsc')], folder);
