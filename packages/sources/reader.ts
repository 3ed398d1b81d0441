export type { SourceReader as Reader } from './source-reader.js';
