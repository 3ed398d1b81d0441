export { join as below, join as childOf } from 'node:path';
export * from '../project/paths.js';
