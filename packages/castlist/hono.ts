export { castlist, castlist as default, type CastlistOptions, type RequestServices } from '../http/hono-adapter.js';
