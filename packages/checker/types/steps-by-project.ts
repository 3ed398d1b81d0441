import { randomUUID } from 'node:crypto';
import { dirname, join } from 'node:path';
import type { NamedTypes } from '../../emit/locate-types.js';
import { once } from '../../model/groups.js';
import { stepsOf, type Plan, type Step } from '../../model/plan/plan.js';
import type { Survey } from '../../planner/survey.js';
import { real } from '../../project/disk.js';
import { isTypeScript, inNodeModules } from '../../project/file-kinds.js';
import { inside } from '../../project/paths.js';
import type { Tsconfig } from '../../project/tsconfig.js';
import { Tsconfigs } from '../../project/tsconfigs.js';
import { type Project } from './proof-project.js';

/** The steps that are checked under one tsconfig. */
export interface ProjectSteps {
  project: Project;
  steps: Set<Step>;
}

/** The file that decides a step's project: that of its class or function, its method's service or its `implements`. */
function fileOf(step: Step, { services }: Plan, named: NamedTypes): string | undefined {
  const seen = new Set<Step>();
  let it: Step | undefined = step;
  while (it?.source.kind === 'method' && !seen.has(it)) {
    seen.add(it);
    it = services.get(it.source.service.name)?.variants[0]?.steps.at(-1);
  }
  const type = it && services.get(it.token)?.implements;
  return it?.loaded?.module?.file ?? (type && named.get(type)?.module.file);
}

const isInstalled = (file: string): boolean => inNodeModules(real(file));

/**
 * Divides the steps among the projects that their classes belong to. What belongs to none, such as a package's class,
 * goes to the home project: that of the tsconfig nearest to the config file or, failing that, to the first class.
 */
export function groupStepsByProject(surveys: readonly Survey[], named: NamedTypes): ProjectSteps[] {
  const projects = new Tsconfigs();
  const files = new Map(surveys.flatMap(({ plan }) => stepsOf(plan).map((it) => [it, fileOf(it, plan, named)])));
  const distinct = [...new Set(files.values())].filter((file) => file !== undefined);
  const sources = distinct.filter(isTypeScript);
  // The compiler names files by their real paths.
  const folder = real(surveys[0]!.folder);
  const solution = projects.nearest(folder) ?? (sources[0] ? projects.nearest(real(dirname(sources[0]))) : undefined);
  const home = solution && projects.projectFor(solution, sources);

  const owners = new Map<string | undefined, Tsconfig | undefined>();
  for (const file of distinct) {
    const owner = isInstalled(file) ? undefined : projects.ownerOf(file, solution);
    // The options of the root tsconfig do not apply to a file that it does not include.
    if (owner !== solution || (solution && projects.within(solution, file))) owners.set(file, owner);
  }
  const groups = new Map<Tsconfig | undefined, Set<Step>>();
  for (const [step, file] of files) once(groups, owners.get(file) ?? home, () => new Set<Step>()).add(step);

  // The proof goes in a folder from which the config's packages and subpath imports resolve.
  const homeFolder = home ? dirname(home.path) : folder;
  const place = inside(homeFolder, folder) === undefined ? homeFolder : folder;
  return [...groups].map(([tsconfig, steps]) => ({
    steps,
    project: {
      tsconfig,
      folder: tsconfig ? dirname(tsconfig.path) : folder,
      // With a dot first, no watcher or glob of the project takes it up.
      proof: join(place, `.castlist-${randomUUID()}.ts`),
      others: [...groups.keys()].filter((it): it is Tsconfig => !!it && it !== tsconfig),
    },
  }));
}
