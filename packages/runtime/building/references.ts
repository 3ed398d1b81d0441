import { cycle } from '../fault.js';
import { choices } from '../nearest.js';
import { lend } from './lending.js';
import type { Node, Site } from './node.js';
import { Delivery, disposed, errorOf, serve } from './serve.js';

// The references that take more than a call of a getter. They go on working until their site's disposal is over.

/** Transients that ask for each other as they are built would go on until the stack is full. */
const DEEPEST = 100;
let depth = 0;

function getLate(node: Node, site: Site): unknown {
  if (depth >= DEEPEST) throw errorOf(node, cycle(node));
  depth++;
  try {
    return lend(serve(node, site));
  } finally {
    depth--;
  }
}

/** What a `@later` function does. */
export function later(site: Site, token: string): unknown {
  return site.isClosed ? disposed(site) : getLate(site.graph.find(token), site);
}

/** What a `@lookup` function does. */
export function lookup(site: Site, tag: string, token: string): unknown {
  return site.isClosed ? disposed(site) : getLate(site.graph.findMember(tag, token), site);
}

/** What `@promise` gives. The service is begun a tick later, since it may need the object that is being given this. */
export function promise(site: Site, token: string): Promise<unknown> {
  const { graph } = site;
  const promised = new Promise((fulfil, reject) => {
    const begin = (): void =>
      site.isClosed ? disposed(site) : new Delivery(graph.find(token), fulfil, reject).begin(site, false);
    Promise.resolve().then(begin).catch(reject);
  });
  // Its holder may await it much later, or never.
  promised.catch(() => {});
  return promised;
}

/** What `@token#a.b` gives. */
export function member(service: unknown, token: string, path: readonly string[]): unknown {
  let value = service;
  for (const [index, key] of path.entries()) {
    const object = Object(value) as Record<string, unknown>;
    value = object[key];
    if (value === undefined && !(key in object)) {
      const known = choices(key, Object.keys(object), 'There it has');
      throw new Error(`"${token}" has no member ${path.slice(0, index + 1).join('.')}. ${known}`);
    }
  }
  return value;
}
