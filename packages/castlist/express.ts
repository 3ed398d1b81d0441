export { castlist, castlist as default, type CastlistOptions, type RequestServices } from '../http/express-adapter.js';
