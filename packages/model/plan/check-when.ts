import { problem, type Problem } from '../../runtime/problem.js';
import type { Reference, When } from '../definitions.js';
import type { Report } from '../report.js';
import { namesTag, referencesOf, stepsOfService, toleratesOff, type Plan, type Service } from './plan.js';

/** The problem of a reference that `token` cannot do without, to a binding that its `when` may turn off. */
export function needsConditional(token: string, { name, at }: Reference, { text, variable }: When): Problem {
  const state = variable.type === 'bool' ? 'true' : 'set';
  const message = `"${token}" needs "${name}", which is bound only if ${variable.name} is ${state}`;
  const hint = `Give ${token} the same when: '${text}', or let it do without: use @optional(${name}) or an optional parameter.`;
  return problem('unknown-token', message, at, { token, path: [token, name], hint });
}

/** Whether a service is bound only while `when` is on. A scanned class is, if only such services need it. */
function isBoundOnlyWith({ text }: When, { when, onlyWhen }: Service): boolean {
  if (when?.text === text) return true;
  return !!onlyWhen?.every((guards) => guards.some((guard) => 'text' in guard && guard.text === text));
}

/** Reports each reference that would fail a start at which its target is off, in a plan that covers every case. */
export function checkWhen({ services }: Plan, report: Report): void {
  for (const service of services.values()) {
    const references = stepsOfService(service).flatMap(referencesOf);
    for (const reference of references.filter((it) => !namesTag(it) && !toleratesOff(it))) {
      const when = services.get(reference.name)?.when;
      if (when && !isBoundOnlyWith(when, service)) report.include([needsConditional(service.token, reference, when)]);
    }
  }
}
