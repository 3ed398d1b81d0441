// The option `only`. Every draft merges and autowires the whole config, so each parameter gets what it gets in the whole.
// But a draft imports and links only what the entries are known to reach. An imported class's decorators may reach
// further, so drafts are made until one reaches nothing new, and that one is cut down to what it reached.
import { consumersOf } from '../../autowiring/consumer.js';
import { tagsOf } from '../../model/definitions.js';
import { injectionOf } from '../../model/injection.js';
import { reach } from '../../model/plan/components.js';
import { memberTokens, stepsOfService, targetsOf, type Plan, type Service } from '../../model/plan/plan.js';
import { Report } from '../../model/report.js';
import { choices } from '../../runtime/nearest.js';
import { where, type Problem } from '../../runtime/problem.js';
import type { Draft, MakeDraft } from '../draft-plan.js';
import { cutPlan } from './cut-plan.js';
import { idOfEntry, type PartEntry } from './entries.js';
import { PartSelection } from './part-selection.js';
import type { UnimportedClasses } from './unimported-classes.js';

/** Links the services that the entries reach, and gives the ids of all that they reach. */
function linkReachable(entries: readonly PartEntry[], draft: Draft, report: Report): string[] {
  const { linker, autowiring } = draft;
  const { services, externals } = linker.plan;
  // A decorator wins over a type, so the types of a class that may have some lead nowhere until it is imported.
  const isUnsettled = ({ token, binding }: Service): boolean =>
    consumersOf(binding, draft.choices.get(token)!).some((it) => autowiring?.imported.awaitsDecorators(it));
  const next = (id: string): string[] => {
    const service = services.get(id);
    if (!service) return memberTokens(id, linker.plan) ?? targetsOf([externals.get(id) ?? []].flat());
    if (!isUnsettled(service)) linker.link(service, report);
    return targetsOf(stepsOfService(service));
  };
  return [...reach(entries.map(idOfEntry), next).keys()];
}

/** The tokens and tags that were reached, or asked for in vain. */
function namesMentioned(reached: readonly string[], { linker: { references } }: Draft): Set<string> {
  const { asked, identifiers } = references.lookup;
  const byDecorators = [...asked].flatMap((it) => identifiers.nameFor(it) ?? []);
  return new Set([...reached.map((id) => id.replace(/^@/, '')), ...references.resolved, ...byDecorators]);
}

/** The tokens that were reached, and those that would have been if their `when` were on. */
function tokensHeld(reached: readonly string[], mentioned: ReadonlySet<string>, draft: Draft): Set<string> {
  const { services, off } = draft.linker.plan;
  const isMentioned = (token: string): boolean =>
    [token, ...tagsOf(draft.bindings.get(token)!)].some((name) => mentioned.has(name));
  return new Set([...reached.filter((id) => services.has(id)), ...[...off.keys()].filter(isMentioned)]);
}

function checkEntries(entries: readonly PartEntry[], { bindings, linker }: Draft, report: Report): void {
  const tags = new Set([...bindings.values()].flatMap(tagsOf));
  const { references } = linker;
  for (const { name, isTag } of report.incomplete ? [] : entries) {
    if ((isTag ? tags : bindings).has(name) || references.lookup.parent.binds(injectionOf(name, isTag))) continue;
    const message = `only names ${isTag ? `the tag ${name}, which nothing has` : `"${name}", which is not bound`}`;
    const hint = isTag ? choices(name, [...tags], 'The tags are') : references.hint(name);
    report.add('unknown-token', message, {}, { token: name, hint });
  }
}

/** Drops the problems and notes of the bindings that have no bearing on the part. */
function dropUnrelated(draft: Draft, isRelated: (token: string) => boolean, reached: string[], report: Report): void {
  const { bindings, linker, layers } = draft;
  const isOutside = (token: string | undefined): boolean =>
    token !== undefined && (bindings.has(token) || !!linker.plan.unneeded?.has(token)) && !isRelated(token);
  const rules = layers.flatMap((layer) => layer.rules ?? []);
  const taggers = rules.filter(({ traits }) => traits.tags?.some((tag) => reached.includes(`@${tag}`)));
  const rulePlaces = new Set(taggers.map(({ type }) => where(type.at)));
  const mayConcernPart = (it: Problem): boolean =>
    // `allow` keeps every module from running, if it refuses a name before the preloads.
    it.code === 'not-allowed' ||
    // An amendment of a token that nothing binds may have been meant for one of the part.
    (it.code === 'unknown-token' && bindings.get(it.token!)!.history.every(({ source }) => !source)) ||
    // A binding that a rule has passed over may belong in one of the part's collections.
    rulePlaces.has(where(it));
  report.discard(
    (problem) => isOutside(problem.token) && !mayConcernPart(problem),
    (note) => isOutside(note.token) && !rulePlaces.has(where(note.at)),
  );
}

/** Plans the entries and all that they reach. `makeDraft` merges the config, and imports what a selection includes. */
export async function planPart(
  entries: readonly PartEntry[],
  makeDraft: MakeDraft,
  classes: UnimportedClasses,
  report: Report,
): Promise<{ draft: Draft; plan: Plan }> {
  const selection = new PartSelection(entries, classes);
  for (;;) {
    // Only the problems of the last draft count.
    const found = new Report();
    found.adopt(report);
    const draft = await makeDraft(selection, found);
    const reached = linkReachable(entries, draft, found);
    const mentioned = namesMentioned(reached, draft);
    const held = tokensHeld(reached, mentioned, draft);
    if (await selection.grow(draft, held, mentioned)) continue;

    const plan = cutPlan(draft, entries, held);
    draft.linker.review(plan.services.values(), found);
    report.adopt(found);
    dropUnrelated(draft, (token) => held.has(token) || selection.candidates.has(token), reached, report);
    checkEntries(entries, draft, report);
    return { draft, plan };
  }
}
