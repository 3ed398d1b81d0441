import type { LeftBinding } from '../migration.js';
import { isSingletonService, type InversifySource, type Obstacles } from './obstacles.js';
import { bindingText, type OldBinding } from './old-container.js';
import type { BindingSet } from './old-wiring.js';

/** Where the bindings of an inversify container have ended up. */
export interface Division {
  staying: ReadonlyMap<BindingSet, string>;
  /** The bindings that the config has, with their tokens. */
  moved: ReadonlyMap<OldBinding, string>;
}

const listed = (bindings: [OldBinding, string][]): string =>
  bindings
    .map(([it, token]) => (bindingText(it) === token ? token : `${token} (bound to ${bindingText(it)})`))
    .join(', ');

/** Lists what stays, and says how to run the result and which objects may come to exist on both sides. */
export function explainDivision(
  { staying, moved }: Division,
  source: InversifySource,
  obstacles: Obstacles,
  sourceName: string,
): { left: LeftBinding[]; notes: string[] } {
  const { reader } = source.wiring;
  const cure = `To rule that out, delete those bindings from the old container, and let it ask castlist for them once createContainer is done: ${reader.linkToCastlist}.`;
  const reaches = new Map([...staying.keys()].map((set) => [set, obstacles.reachOf(set)]));
  const open = [...reaches].flatMap(([set, { isOpen }]) => (isOpen ? set : []));
  const singletons = [...moved].filter(([it]) => isSingletonService(it));
  const notes = [
    staying.size
      ? `Pass the old container as the parent: createContainer({ parent: legacy, chained: false }). The commands take --parent ${sourceName} --no-chained. Get the services that were moved from castlist only.`
      : 'Nothing is left in the old container. Do not pass it as the parent, and get every service from castlist.',
  ];

  let risk: string | undefined;
  if (open.length && singletons.length) {
    risk = `What ${open.map((it) => it.text).join(', ')} will ask the old container for cannot be told, so these singletons may exist twice: ${listed(singletons)}. ${cure}`;
    notes.push(risk);
  }
  const built = singletons.filter(([it]) => it.isBuilt);
  if (built.length) {
    notes.push(
      `The source gets these singletons as it loads, so they exist twice if it still runs: ${listed(built)}. Delete the calls of get that do so.`,
    );
  }
  const copies = [...moved].filter(
    ([it]) => isCopied(it, source) && [...reaches.values()].some(({ bindings, isOpen }) => isOpen || bindings.has(it)),
  );
  if (copies.length) {
    notes.push(
      `The config has copies of these constants, and the old container keeps its own: ${listed(copies)}. If one is ever changed, export it and bind it with @import.`,
    );
  }
  if (reader.hasMiddleware)
    notes.push(
      'The old container has middleware, which does not see the services of castlist. Use wrap for what it does.',
    );

  const left = [...staying].map(([set, reason]) => ({
    id: set.text,
    reason,
    risk: open.includes(set) ? risk : undefined,
  }));
  return { left, notes };
}

function isCopied({ source }: OldBinding, { exports }: InversifySource): boolean {
  return (
    source.kind === 'constant' && typeof source.value === 'object' && !!source.value && !exports.find(source.value)
  );
}
