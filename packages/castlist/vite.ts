export type { CastlistOptions } from '../vite/plugin-options.js';
export { castlist, castlist as default } from '../vite/plugin.js';
