import type { PageData } from '../output/html.js';
import { details, entry, overview } from './details.js';
import { byId, fill, html } from './dom.js';
import { draw, widthFor } from './drawing.js';
import { layOut, type Layout } from './layout.js';
import { legend } from './legend.js';
import { around, edgesAround, sceneOf, search, type Scene } from './scene.js';
import { sign } from './node-shapes.js';
import { Viewport } from './viewport.js';

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function layoutOf(scenes: readonly Scene[]): Layout {
  const nodes = scenes.flatMap((it) => it.nodes);
  const edges = scenes.flatMap((it) => it.edges);
  return layOut([...new Set(nodes.map(({ id }) => id))], edges, (compact) => widthFor(nodes, compact));
}

/** Holds what the reader has chosen, and keeps the page in step with it. */
export class Explorer {
  readonly viewport = new Viewport(byId('canvas'), byId('picture'));
  readonly #scenes: Scene[];
  /** One layout serves all environments, so that nothing moves in a switch but what differs. */
  readonly #whole: Layout;
  #layout: Layout;
  #scene: Scene;
  #emphasise: ReturnType<typeof draw> | undefined;
  #selected: string | undefined;
  #narrowed = false;
  #query = '';

  constructor({ environments, opening }: PageData) {
    this.#scenes = environments.map((it) => sceneOf(it, environments[0]!));
    this.#layout = this.#whole = layoutOf(this.#scenes);
    this.#scene = this.#scenes[0]!;
    const buttons = environments.map(({ env, problems }) =>
      html('button', { 'data-env': env }, [env, problems.length > 0 && sign('problem')]),
    );
    fill(byId('environments'), buttons);
    const place = new URLSearchParams(location.hash.slice(1));
    this.#selected = place.get('token') ?? undefined;
    this.switchTo(environments.find(({ env }) => env === place.get('env'))?.env ?? opening);
    this.fit();
  }

  /** Without a name, goes to the next environment. */
  switchTo(env?: string): void {
    const next = this.#scenes[(this.#scenes.indexOf(this.#scene) + 1) % this.#scenes.length]!;
    this.#scene = this.#scenes.find(({ environment }) => environment.env === env) ?? next;
    const { environment, nodes } = this.#scene;
    if (!nodes.some(({ id }) => id === this.#selected)) this.#selected = undefined;
    for (const it of byId('environments').querySelectorAll('button'))
      it.setAttribute('aria-pressed', `${it.dataset.env === environment.env}`);
    const bindings = environment.nodes.filter(({ binding }) => binding).length;
    fill(byId('counts'), [`${counted(bindings, 'binding')}, ${counted(environment.problems.length, 'problem')}`]);
    this.#draw();
    this.#list();
    this.#mark();
  }

  select(id: string | undefined): void {
    this.#selected = id;
    if (this.#narrowed) this.#draw();
    else if (id !== undefined) this.viewport.reveal(this.#layout.centres.get(id)!);
    this.#mark();
  }

  find(query: string): void {
    this.#query = query.trim();
    this.#list();
    this.select(undefined);
  }

  toggleNarrowed(): void {
    this.#narrowed = !this.#narrowed;
    this.#draw();
    this.#mark();
  }

  fit(): void {
    this.viewport.fit(this.#layout);
  }

  #draw(): void {
    const part = this.#narrowed && this.#selected !== undefined && around(this.#scene, this.#selected);
    const before = this.#layout;
    this.#narrowed = !!part;
    this.#layout = part ? layoutOf([part]) : this.#whole;
    this.#emphasise = draw(byId('picture'), part || this.#scene, this.#layout);
    fill(byId('legend'), legend(part || this.#scene, this.#layout));
    if (this.#layout !== before) this.fit();
  }

  #list(): void {
    const found = search(this.#scene, this.#query);
    fill(
      byId('index'),
      found.map((it) => html('li', {}, [entry(it)])),
    );
    fill(byId('found'), [this.#query && `${found.length} found`]);
  }

  /** Shows the selection, or failing that the search, in the graph, the list and the panel. */
  #mark(): void {
    const [scene, selected] = [this.#scene, this.#selected];
    const node = scene.nodes.find(({ id }) => id === selected);
    const edges = node ? edgesAround(scene, node.id) : [];
    const ids = node
      ? [node.id, ...edges.flatMap(({ from, to }) => [from, to])]
      : search(scene, this.#query).map(({ id }) => id);
    this.#emphasise!(node || this.#query ? { selected, ids: new Set(ids), edges: new Set(edges) } : undefined);

    const entries = [...byId('index').querySelectorAll('button')];
    const current = entries.find(({ dataset }) => dataset.id === selected);
    // The list is one stop for the Tab key, however long it is.
    for (const it of entries) it.tabIndex = it === (current ?? entries[0]) ? 0 : -1;
    for (const it of entries) it.setAttribute('aria-current', `${it === current}`);
    current?.scrollIntoView({ block: 'nearest' });

    const narrow = byId<HTMLButtonElement>('narrow');
    narrow.disabled = !node;
    narrow.setAttribute('aria-pressed', `${this.#narrowed}`);
    const panel = byId('details');
    const focused = panel.contains(document.activeElement);
    fill(panel, node ? details(node, scene) : overview(scene)).scrollTo(0, 0);
    if (focused) panel.focus();
    this.#remember();
  }

  /** Keeps the reader's place in the address, where it outlasts a reload and can be passed on. */
  #remember(): void {
    const place = new URLSearchParams({ env: this.#scene.environment.env });
    if (this.#selected !== undefined) place.set('token', this.#selected);
    try {
      history.replaceState(null, '', `#${place}`);
    } catch {
      // A sandboxed preview may forbid it, and the page works without.
    }
  }
}
