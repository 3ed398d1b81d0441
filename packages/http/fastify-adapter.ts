import type { FastifyInstance, FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify';
import { scopeMiddleware } from './middleware.js';
import type { ScopeOf, ScopeOptions } from './adapter-options.js';

/** Types `request.scope`: `declare module 'castlist/fastify' { interface RequestServices extends Services {} }`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the application fills it
export interface RequestServices {}

/** The options of the Fastify plugin. */
export type CastlistOptions = ScopeOptions<FastifyRequest, FastifyReply>;

declare module 'fastify' {
  interface FastifyRequest {
    /** This request's scope. It is disposed when the response ends or the client goes away. */
    scope: ScopeOf<RequestServices>;
  }
}

async function plugin(app: FastifyInstance, options: CastlistOptions): Promise<void> {
  const hook = scopeMiddleware(options, {
    usage: 'app.register(castlist, { container })',
    raw: (request, reply) => [request.raw, reply.raw],
    log: (err, request) => request.log.error({ err }, "the request's scope could not be disposed"),
  });
  if (!app.hasRequestDecorator('scope')) app.decorateRequest('scope');
  app.addHook('onRequest', hook);
}

/** Gives each request a scope, as `request.scope`: `app.register(castlist, { container })`. */
export const castlist: FastifyPluginAsync<CastlistOptions> = Object.assign(plugin, {
  // The marks that fastify-plugin sets. With the first, the hook serves the context that registers the plugin.
  [Symbol.for('skip-override')]: true,
  [Symbol.for('fastify.display-name')]: 'castlist',
  [Symbol.for('plugin-meta')]: { name: 'castlist' },
});
