import { isRefused } from '../../loader/finding/locate-all.js';
import type { Loader } from '../../loader/loader.js';
import { Position } from '../../model/position.js';
import { parseName } from '../../model/reading/names.js';
import type { Report } from '../../model/report.js';
import type { Reading, ReadOptions } from '../../providers/read.js';
import { fail, reason } from '../../runtime/problem.js';
import type { ParentContainer } from './parent-container.js';

const isContainer = (value: unknown): value is ParentContainer =>
  typeof (value as Partial<ParentContainer> | undefined)?.isBound === 'function';

/** What `--parent` names: an export that is a container, or a function that gives one. */
export class NamedParent {
  readonly #text: string;
  readonly #subject: string;
  #container: Promise<ParentContainer> | undefined;

  /** `subject` begins each message about the name. */
  constructor(text: string, subject = '--parent names') {
    this.#text = text;
    this.#subject = subject;
  }

  /** A function is called once, however many environments are planned and however often the config is read. */
  load(loader: Loader, roots: readonly string[]): Promise<ParentContainer> {
    return (this.#container ??= this.#load(loader, roots));
  }

  async #load(loader: Loader, roots: readonly string[]): Promise<ParentContainer> {
    const name = parseName(this.#text, roots, new Position());
    const { value, owner } = await loader.load(await loader.finder.locate(name, this.#subject), 'import');
    let result = value;
    try {
      result = await (typeof value === 'function' ? value.call(owner) : value);
    } catch (cause) {
      fail('build-failed', `${this.#subject} ${name.text}, which failed: ${reason(cause)}`, {}, { cause });
    }
    if (isContainer(result)) return result;
    const hint = 'Name an export that is an inversify Container, or a function that gives one.';
    return fail('invalid-value', `${this.#subject} ${name.text}, which gives no container`, {}, { hint });
  }
}

/** The parent container. A name is looked up in the given roots, the working folder, and then as the config's are. */
export async function loadParent(
  { parent, roots = [] }: { parent: ParentContainer | NamedParent | undefined; roots: ReadOptions['roots'] },
  { folder, layers }: Reading,
  loader: Loader,
  report: Report,
): Promise<ParentContainer | undefined> {
  if (!(parent instanceof NamedParent)) return parent;
  const folders = new Set([...roots, process.cwd(), ...layers.flatMap(({ origin }) => origin?.roots ?? []), folder]);
  const container = isRefused(report)
    ? undefined
    : await parent.load(loader, [...folders]).catch((it) => report.absorb(it));
  // Otherwise each token that the parent would have bound is reported as unknown too.
  if (!container) report.incomplete = true;
  return container;
}
