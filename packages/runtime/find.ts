import type { Context } from './context.js';
import type { Node } from './node.js';
import { fail } from './problem.js';
import type { Wiring } from './wiring.js';

export function unknown(wiring: Wiring, name: unknown, wanted: string, known: string[]): never {
  const token = wiring.hide(String(name));
  // The two are alike but for one short stretch. The name may come from a request, so a long one is not compared.
  const near = !token[59] && known.find((it) => /^(.+).{0,2}(.*)\n\1.{0,2}\2$/i.test(`${token}\n${it}`));
  const hint = `${near ? `Did you mean ${near}? ` : ''}Known: ${known.slice(0, 12).join(', ') || 'none'}${known[12] ? ' and more' : ''}.`;
  fail('unknown-token', `"${token}" is not ${wanted}`, {}, { token, hint });
}

export const find = (wiring: Wiring, token: string): Node =>
  wiring.tokens[token] ?? wiring.search(token) ?? unknown(wiring, token, 'bound', Object.keys(wiring.tokens));

export const collection = (wiring: Wiring, tag: string): Node | undefined => wiring.nodes.get(`@${tag}`.normalize());

export const disposed = (scope: Context): never =>
  fail('disposed', `the ${scope.scoped ? 'scope' : 'container'} has been disposed`);

/** The wiring of a scope or root that is still open. */
export const wiringOf = (scope: Context): Wiring =>
  scope.closing || scope.root.closing ? disposed(scope) : scope.wiring;
