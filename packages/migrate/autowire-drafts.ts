import type { Step } from '../model/plan/plan.js';
import { comparePlans } from './comparison/compare-plans.js';
import type { BindingKeys, Draft } from './draft.js';
import type { PlannedConfig } from './plan-config.js';

/** Plans drafts, once for each environment. */
export type PlanDrafts = (drafts: Draft[]) => Promise<PlannedConfig[]>;

/** What is tried for a binding, from the least said to the most. A map has the arguments to keep, by name. */
type Attempt = 'no args' | Map<string, number> | 'as it was' | 'not autowired';

const isMade = (keys: BindingKeys): boolean => 'class' in keys || 'factory' in keys;

function keysFor(keys: BindingKeys, attempt: Attempt): BindingKeys {
  if (attempt === 'not autowired') return { ...keys, autowire: false };
  const { args = [], ...rest } = keys;
  if (attempt === 'as it was' || !Array.isArray(args)) return keys;
  if (attempt === 'no args') return rest;
  // A parameter that was given nothing must not get something now.
  const named = [...attempt].map(([name, index]) => [name, index < args.length ? args[index] : '@default()']);
  return { ...keys, args: Object.fromEntries(named) };
}

const sourceStep = ({ plan }: PlannedConfig, token: string): Step | undefined =>
  plan.services.get(token)?.variants[0]?.steps[0];

/** The tokens that are wired otherwise than before, or have a problem, each with the parameters that differ. */
function changedTokens(before: PlannedConfig, after: PlannedConfig): Map<string, number[]> {
  const changed = new Map<string, number[]>();
  for (const { token, parameter } of comparePlans(before.plan, after.plan)) {
    changed.set(token, [...(changed.get(token) ?? []), ...(parameter === undefined ? [] : [parameter])]);
  }
  const known = new Set(before.problems.map((it) => it.token));
  for (const { token } of [...after.problems, ...after.warnings]) {
    if (token !== undefined && !known.has(token) && !changed.has(token)) changed.set(token, []);
  }
  return changed;
}

/**
 * Turns autowiring on in the drafts, and leaves out each argument that it gives just the same. That is found by trial:
 * a binding says more, step by step, until its plan is what it was before in every environment.
 */
export async function autowireDrafts(drafts: Draft[], plan: PlanDrafts): Promise<Draft[]> {
  const before = await plan(drafts);
  const attempts = new Map<string, Attempt>();
  for (;;) {
    const autowired = drafts.map((draft) => ({
      ...draft,
      settings: draft.isOverlay
        ? draft.settings
        : { ...draft.settings, defaults: { ...draft.settings.defaults, autowire: true } },
      bindings: draft.bindings.map((it) =>
        isMade(it.keys) ? { ...it, keys: keysFor(it.keys, attempts.get(it.token) ?? 'no args') } : it,
      ),
    }));
    const next = new Map<string, Attempt>();
    for (const [index, after] of (await plan(autowired)).entries()) {
      for (const [token, parameters] of changedTokens(before[index]!, after)) {
        const attempt = attempts.get(token) ?? 'no args';
        const names = parameters.map((it) => [sourceStep(after, token)?.reasons?.[it]?.parameter, it] as const);
        const canName = attempt === 'no args' && names.length > 0 && names.every(([name]) => name);
        if (canName) next.set(token, new Map(names as [string, number][]));
        else if (attempt !== 'not autowired') next.set(token, attempt === 'as it was' ? 'not autowired' : 'as it was');
      }
    }
    if (!next.size) return autowired;
    for (const [token, attempt] of next) attempts.set(token, attempt);
  }
}
