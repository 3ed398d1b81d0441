import type { Reference } from '../../model/definitions.js';
import { isDeferred, referencesOf, targetOf, type Plan, type Service } from '../../model/plan/plan.js';
import { isInner, printable } from '../show.js';
import { caseName } from './describe.js';

/** An edge of the graph: from a token to a token or `@tag` that it uses, or from a tag to one of its members. */
export interface Link {
  from: string;
  to: string;
  mode: Reference['mode'] | 'member';
  /** The target is got later, so it is not needed to build `from`. */
  deferred: boolean;
  /** The cases of a select that have this link. Missing if all of them do. */
  cases?: string[];
  /** Only a wrapper of `from` uses the target. */
  wrapper?: true;
}

export const isTag = (id: string): boolean => id.startsWith('@');

/** Replaces a reference to a step that joins the parent container's members with the config's by references to both. */
function through(reference: Reference, externals: Plan['externals']): Reference[] {
  const step = externals.get(reference.name);
  return step && !step.external ? referencesOf(step) : [reference];
}

function linksFrom({ token, variants }: Service, externals: Plan['externals']): Link[] {
  const found = new Map<string, { reference: Reference; cases: Set<string>; own: boolean }>();
  for (const { when, steps } of variants) {
    for (const [index, step] of steps.entries()) {
      const props = [...step.props, ...(step.unset ?? [])];
      const references = referencesOf({ ...step, props }).flatMap((it) => through(it, externals));
      for (const reference of references.filter((it) => !isInner(it))) {
        const key = `${reference.mode} ${reference.name}`;
        const use = found.get(key) ?? { reference, cases: new Set(), own: false };
        use.cases.add(printable(caseName(when)));
        found.set(key, { ...use, own: use.own || index === 0 });
      }
    }
  }
  return [...found.values()].map(({ reference, cases, own }) => ({
    from: token,
    to: targetOf(reference),
    mode: reference.mode,
    deferred: isDeferred(reference),
    cases: cases.size < variants.length ? [...cases] : undefined,
    wrapper: own ? undefined : true,
  }));
}

/**
 * The links of a plan as its author sees them: between tokens, not between the steps that make them, and also to tokens
 * that nothing binds. A tag is there only if something refers to it.
 */
export function linksOf({ services, tags, externals }: Plan): Link[] {
  const uses = [...services.values()].flatMap((it) => linksFrom(it, externals));
  const members = [...new Set(uses.map(({ to }) => to).filter(isTag))].flatMap((from) =>
    (tags.get(from.slice(1)) ?? []).map(({ token, count }): Link => ({
      from,
      to: token,
      mode: 'member',
      deferred: !count,
    })),
  );
  return [...uses, ...members];
}
