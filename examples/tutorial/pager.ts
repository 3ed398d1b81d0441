import { emitKeypressEvents, type Key } from 'node:readline';
import { BLANK, paginate, paint, type Block, type Line } from './layout.js';
import { stages } from './stages.js';
import { demonstrate, step, titleOf } from './step.js';

const { stdin, stdout } = process;
const KEYS = 'space/↓ on   b/↑ back   ←/→ stage   0-7 jump   r run again   q quit';
/** The title, the keys, and a blank row under the title. */
const FRAME = 3;

/** Shows the tutorial a page at a time, on the terminal's alternate screen. */
export class Pager {
  readonly #steps = new Map<number, Block[]>();
  #stage = 0;
  #page = 0;

  open(stage: number): void {
    process.on('exit', () => stdout.write('\x1b[?25h\x1b[?1049l'));
    stdout.write('\x1b[?1049h\x1b[?25l');
    stdout.on('resize', () => this.#draw());
    emitKeypressEvents(stdin);
    stdin.setRawMode(true).on('keypress', (_, key: Key) => this.#press(key));
    this.#go(stage);
  }

  #press({ name = '', ctrl }: Key): void {
    if (name === 'q' || name === 'escape' || (ctrl && (name === 'c' || name === 'd'))) process.exit();
    else if (['space', 'return', 'down', 'pagedown', 'j'].includes(name)) this.#turn(1);
    else if (['b', 'backspace', 'up', 'pageup', 'k'].includes(name)) this.#turn(-1);
    else if (name === 'right' || name === 'n') this.#go(this.#stage + 1);
    else if (name === 'left' || name === 'p') this.#go(this.#stage - 1);
    else if (/^\d$/.test(name)) this.#go(Number(name));
    else if (name === 'r') {
      this.#steps.clear();
      this.#go(this.#stage, this.#page);
    }
  }

  /** Turns a page, and goes on into the neighbouring stage past either end. */
  #turn(by: 1 | -1): void {
    const count = this.#pages().length;
    const page = Math.min(this.#page, count - 1) + by;
    if (page < 0) this.#go(this.#stage - 1, Infinity);
    else if (page >= count) this.#go(this.#stage + 1);
    else this.#go(this.#stage, page);
  }

  #go(stage: number, page = 0): void {
    if (!stages[stage]) return;
    [this.#stage, this.#page] = [stage, page];
    if (!this.#steps.has(stage)) void this.#load(stage);
    this.#draw();
  }

  /** The text shows at once, and the run is filled in while it is read. */
  async #load(stage: number): Promise<void> {
    const waiting = step(stage);
    this.#steps.set(stage, waiting);
    const transcript = await demonstrate(stage);
    if (this.#steps.get(stage) !== waiting) return;
    this.#steps.set(stage, step(stage, transcript));
    this.#draw();
  }

  get #size(): { width: number; height: number } {
    // A terminal that has not been told its size reports zero.
    const { columns, rows } = stdout;
    return { width: Math.max(20, Math.min(columns || 80, 100)), height: Math.max(3, (rows || 24) - FRAME) };
  }

  #pages(): Line[][] {
    return paginate(this.#steps.get(this.#stage)!, this.#size.width, this.#size.height);
  }

  #draw(): void {
    const { width, height } = this.#size;
    const pages = this.#pages();
    const page = Math.min(this.#page, pages.length - 1);
    const end = this.#stage === stages.length - 1 && page === pages.length - 1;
    const place = `${end ? 'the end, ' : ''}page ${page + 1} of ${pages.length} `;
    const title = ` ${titleOf(this.#stage)} `.padEnd(width - place.length) + place;
    const rows: Line[] = [
      { text: title.slice(0, width), style: ['inverse', 'bold'] },
      BLANK,
      ...Array.from({ length: height }, (_, row) => pages[page]![row] ?? BLANK),
      { text: ` ${KEYS}`.padEnd(width).slice(0, width), style: ['inverse', 'dim'] },
    ];
    stdout.write(rows.map((line, row) => `\x1b[${row + 1};1H\x1b[2K${paint(line)}`).join(''));
  }
}
