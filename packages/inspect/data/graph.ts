import { groupBy } from '../../model/groups.js';
import type { Survey } from '../../planner/survey.js';
import type { Problem, ProblemCode } from '../../runtime/problem.js';
import { describeAll, type Description } from './describe.js';
import { isTag, linksOf, type Link } from './links.js';

export interface Node {
  /** A token, or `@tag`. */
  id: string;
  /** `unbound` is a token that is referred to, though nothing binds it. `parent` is the parent container's. */
  kind: 'binding' | 'tag' | 'parent' | 'unbound';
  binding?: Description;
  /** The codes of the problems that concern it. */
  problems: ProblemCode[];
}

export interface Edge extends Link {
  /** It lies on the path of a problem. */
  broken?: true;
}

export interface Graph {
  env: string;
  nodes: Node[];
  edges: Edge[];
}

/** The tokens that a problem is marked on. For a cycle, those are all of its members. */
export function tokensOf({ code, token, path }: Problem): string[] {
  if (code === 'cycle' && path) return [...new Set(path)];
  return token === undefined ? [] : [token];
}

/** The links along the paths of problems. A path lists only tokens, so one hop through a tag is two links. */
function brokenLinks(links: readonly Link[], problems: readonly Problem[]): Set<Link> {
  const linksFrom = groupBy(links, ({ from }) => from);
  const between = (from: string, to: string): Link[] =>
    linksFrom(from).flatMap((link) => {
      const onward = isTag(link.to) ? between(link.to, to) : [];
      return link.to === to || onward.length ? [link, ...onward] : [];
    });
  return new Set(problems.flatMap(({ path = [] }) => path.slice(1).flatMap((to, index) => between(path[index]!, to))));
}

export function graphOf(survey: Survey): Graph {
  const { name, plan, report } = survey;
  const { problems } = report;
  const marks = problems.flatMap((it) => tokensOf(it).map((token) => ({ token, code: it.code })));
  const marksOn = groupBy(marks, ({ token }) => token);
  const codes = (id: string): ProblemCode[] => [...new Set(marksOn(id).map(({ code }) => code))];
  const links = linksOf(plan);
  const broken = brokenLinks(links, problems);
  const others = [...new Set(links.map(({ to }) => to))].filter((id) => !plan.services.has(id));
  const kindOf = (id: string): Node['kind'] => {
    if (isTag(id)) return 'tag';
    return plan.externals.has(id) ? 'parent' : 'unbound';
  };
  return {
    env: name,
    nodes: [
      ...describeAll(survey).map((it): Node => ({
        id: it.token,
        kind: 'binding',
        binding: it,
        problems: codes(it.token),
      })),
      ...others.map((id): Node => ({ id, kind: kindOf(id), problems: codes(id) })),
    ],
    edges: links.map((link) => (broken.has(link) ? { ...link, broken: true } : link)),
  };
}
