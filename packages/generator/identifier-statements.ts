import { array, comment, literal, quote } from '../emit/code.js';
import { classNameOf } from '../inversify/injection/plan-identifiers.js';
import type { Plan } from '../model/plan/plan.js';
import { fail } from '../runtime/problem.js';
import type { ModuleContext } from './module-context.js';

// These statements let the getters of compiled wiring take symbols and classes, as those of a live container do.

/** The statement that gives the classes of tokens. Each entry is a token and the code for a class or for its name. */
export function classesStatement(entries: readonly (readonly [string, string])[]): string {
  return `wiring.classes(() => ${array(entries.map(([token, code]) => `[${quote(token)}, ${code}]`))});`;
}

/** The paragraph with the config's `identifiers`, and with `classes` and the names in `implements`. */
export function identifierStatements(
  plan: Plan,
  classes: readonly [string, string][],
  { imports }: ModuleContext,
): string[] {
  const mapped = plan.identifiers.map(({ name, value, at }) => {
    const code = value.kind === 'import' ? imports.value(value.loaded!) : literal(value.value);
    if (!code) fail('invalid-value', `the identifier of "${name}" cannot be written as code`, at);
    return `wiring.identifier(${quote(name)}, ${code});`;
  });
  const declared = [...plan.services.values()].flatMap(({ token, implements: type }) =>
    type ? [[token, quote(classNameOf(type))] as const] : [],
  );
  const entries = [...classes, ...declared];
  const statements = entries.length ? [...mapped, classesStatement(entries)] : mapped;
  return statements.length ? [[comment('What the getters take in place of a token'), ...statements].join('\n')] : [];
}
