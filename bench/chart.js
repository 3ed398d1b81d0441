// The main rows in which castlist is compared with other containers, as an SVG of bars. Each panel has its own linear scale.
import { contenders } from './contenders/index.js';
import { rows } from './rows.js';
import { duration } from './tables.js';

const CHARTED = ['singleton', 'transient', 'scope', 'async', 'mix', 'start'];
const [WIDTH, HEIGHT, LABEL, BAR, LINE] = [450, 236, 185, 190, 21];
const fills = { compiled: '#0b6e4f', live: '#4bb08a' };

function panel([id, row], index) {
  const ranked = contenders.filter((it) => row[it.id]?.ns).sort((a, b) => row[a.id].ns - row[b.id].ns);
  const times = ranked.map((it) => row[it.id].ns);
  // One very slow contender would flatten the rest, so its bar is cut off.
  const full = times.at(-1) > 5 * times.at(-2) ? 1.2 * times.at(-2) : times.at(-1);
  const bars = ranked.map(({ id, name }, n) => {
    const [y, width] = [42 + n * LINE, Math.max(1, BAR * Math.min(1, times[n] / full))];
    const cut = times[n] > full ? `<path d="M${LABEL + BAR - 14} ${y + 4}l6 -18" stroke="#fff" stroke-width="4"/>` : '';
    return `<text x="${LABEL - 8}" y="${y}" text-anchor="end"${fills[id] ? ' font-weight="bold"' : ''}>${name}</text>
      <rect x="${LABEL}" y="${y - 12}" width="${width.toFixed(1)}" height="15" fill="${fills[id] ?? '#a8b0b8'}"/>${cut}
      <text x="${(LABEL + width + 6).toFixed(1)}" y="${y}">${duration(times[n])}</text>`;
  });
  return `<g transform="translate(${(index % 2) * WIDTH} ${(index >> 1) * HEIGHT + 4})">
    <text x="12" y="18" font-size="12" font-weight="bold">${rows[id].title}</text>${bars.join('')}</g>`;
}

export function chart(results) {
  const panels = Object.entries(results).filter(([id]) => CHARTED.includes(id));
  const size = `width="${2 * WIDTH}" height="${Math.ceil(panels.length / 2) * HEIGHT}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" fill="#1f2328">
    <title>Time for each piece of work; shorter is faster</title><rect ${size} fill="#fff"/>
    ${panels.map(panel).join('')}</svg>\n`.replace(/\n +/g, '\n');
}
