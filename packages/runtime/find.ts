import type { Context } from './context.js';
import type { Node } from './node.js';
import { fail } from './problem.js';
import type { Wiring } from './wiring.js';

export const find = (wiring: Wiring, token: string): Node =>
  wiring.tokens_[token] ?? wiring.search_(token) ?? wiring.unknown(token, 'bound', Object.keys(wiring.tokens_));

export const collection = (wiring: Wiring, tag: string): Node | undefined => wiring.nodes_.get(`@${tag}`.normalize());

export const disposed = (scope: Context): never =>
  fail('disposed', `the ${scope.scoped_ ? 'scope' : 'container'} is disposed`);

/** The wiring of a scope or root that is still open. */
export const wiringOf = (scope: Context): Wiring =>
  scope.closing_ || scope.root_.closing_ ? disposed(scope) : scope.wiring_;
