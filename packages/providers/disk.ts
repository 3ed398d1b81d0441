export * from '../project/disk.js';
