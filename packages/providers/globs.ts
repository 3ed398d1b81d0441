export * from '../project/globs.js';
