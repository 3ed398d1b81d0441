export type { CastlistOptions } from '../vite/options.js';
export { castlist, castlist as default } from '../vite/plugin.js';
