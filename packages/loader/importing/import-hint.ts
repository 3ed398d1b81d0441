import { readText } from '../../project/disk.js';
import { inNodeModules, isTypeScript } from '../../project/file-kinds.js';
import { display } from '../../project/paths.js';
import { StalledError } from '../../providers/stall.js';
import { reason } from '../../runtime/problem.js';
import { commandLine } from '../host/host.js';
import { commonJsBuild, inJest } from '../host/runners.js';
import { framesOf, ImportGraph, type Follow } from './import-graph.js';

const SEE = "See docs/toolchains.md in castlist's package.";

const AWAITS_CONTAINER = [
  'A module that awaits createContainer at its top level cannot be imported until the container is made.',
  'If the class is in that module, move the class to a module of its own. If it imports that module, write there:',
  '  let container; export { container as default };',
  '  export async function open() { container = await createContainer(); }',
  "and await open() in the entry module. See docs/inversify.md in castlist's package.",
].join('\n');

const NO_IMPORT =
  'If it is written for a browser, a bundler or another host, pass --no-import, which reads modules and runs none. Every command but run takes it.';

function describe(cause: unknown): string {
  const { code, name } = Object(cause) as { code?: unknown; name?: unknown };
  return `${String(code)} ${String(name)} ${reason(cause)}`;
}

/** An import of what only a bundler reads, such as CSS. `require` takes that for a script, and its stack begins there. */
const importsAsset = (cause: unknown): boolean =>
  /Unknown file extension "(?!\.[cm]?ts")/.test(describe(cause)) ||
  /^.*\.(css|s[ac]ss|less|svg|png|jpe?g|html|vue|svelte|wasm)(:\d+)?$/m.test(
    String(Object(cause).stack).split('\n')[0]!,
  );

const lacksHostModule = (cause: unknown): boolean =>
  /UNSUPPORTED_ESM_URL_SCHEME|Cannot find (module|package) '(?!node:|file:)[a-z]{2,}:/.test(describe(cause));

/** Whether the module is right for some other host than this one. */
function wantsAnotherHost(cause: unknown): boolean {
  const text = describe(cause);
  if (importsAsset(cause) || lacksHostModule(cause)) return true;
  if (/ReferenceError.* (?!(require|module|exports|__dirname|__filename) )\S+ is not defined/.test(text)) return true;
  if (/(server|client)-only|from a (Client|Server) Component|Cannot find (module|package) '\$(app|env)/.test(text)) {
    return true;
  }
  const [frame] = /TypeError/.test(text) ? framesOf(cause) : [];
  return (
    !!frame && /\bimport\.meta\.(env|glob|hot)\b|\b(globalThis|self)\.(window|document)\b/.test(readText(frame.file))
  );
}

const ESBUILD_FAILED =
  'esbuild, which compiles TypeScript here, crashed or could not start, so your module may be fine. Try again. If it recurs, check for a lack of memory, unset ESBUILD_BINARY_PATH, or reinstall esbuild for this platform.';

/** esbuild reports a source that does not parse as "Transform failed with 1 error". These are its own failures. */
function isFailureOfEsbuild(cause: unknown): boolean {
  const text = describe(cause);
  if (/Transform failed with \d/.test(text)) return false;
  // Other libraries have services too, so the error must come from esbuild, or from tsx, which calls it a TransformError.
  if (/The service (was stopped|is no longer running)/.test(text))
    return /TransformError|\besbuild\b/.test(text + Object(cause).stack);
  return /Cannot start service: Host version|installed esbuild for another platform|is needed by esbuild|esbuild\S* --service=/.test(
    text,
  );
}

/** Why a module could not be run. Undefined if it did run, and threw. */
function whyNotRun(cause: unknown, file: string): string | undefined {
  const has = (pattern: RegExp): boolean => pattern.test(describe(cause));
  if (cause instanceof StalledError) return AWAITS_CONTAINER;
  if (isFailureOfEsbuild(cause)) return ESBUILD_FAILED;
  if (lacksHostModule(cause)) return 'It is, or imports, a module that only another host has.';
  if (importsAsset(cause)) return 'It imports a kind of file that only a bundler can load.';
  if (has(/MODULE_NOT_FOUND|PATH_NOT_EXPORTED|IMPORT_NOT_DEFINED|DIR_IMPORT|Cannot find (module|package)/)) {
    return 'The module exists, but one of its own imports does not.';
  }
  if (has(/does not provide an export named|Named export .* not found/)) {
    return 'It imports a name that another module does not export. Import a type with "import type".';
  }
  if ((commonJsBuild || inJest()) && has(/ERR_REQUIRE_ESM|unexpected token|outside a module/i)) {
    return `If the file is valid, Jest needs a transform for it, or its ESM mode. ${SEE}`;
  }
  if (has(/VM_DYNAMIC_IMPORT/)) return `This host runs modules itself: pass importer: (it) => import(it). ${SEE}`;
  const unread =
    has(/UNKNOWN_FILE_EXTENSION|TYPESCRIPT|TYPE_STRIPPING/) ||
    (Object(cause).name === 'SyntaxError' && isTypeScript(file));
  if (unread && !commandLine.prepare) {
    return `If the file is valid, this process cannot run its TypeScript: use tsx or ts-node, point roots at the built output, or pass an importer. ${SEE}`;
  }
  // JSON.parse throws a SyntaxError too, in a module that parsed.
  const unparsed = has(/\b(SyntaxError|TransformError|TSError)\b|Transform failed/) && !has(/\bJSON\b/);
  return unparsed ? 'It, or a module that it imports, does not parse.' : undefined;
}

/** Says what a failed import means, from the error of whichever host made it. */
export class ImportHints {
  readonly #graph: ImportGraph;

  constructor(follow: Follow) {
    this.#graph = new ImportGraph(follow);
  }

  async hint(cause: unknown, file: string | undefined): Promise<string> {
    const why = whyNotRun(cause, file ?? '') ?? (await this.#thrown(cause, file));
    return commandLine.prepare && wantsAnotherHost(cause) ? `${why} ${NO_IMPORT}` : why;
  }

  async #thrown(cause: unknown, named: string | undefined): Promise<string> {
    const all = framesOf(cause);
    const own = all.filter(({ file }) => !inNodeModules(file));
    const frames = own.length ? own : all.slice(0, 1);
    const place = frames[0] ? ` The error came from ${display(frames[0].file)}:${frames[0].line}.` : '';
    const threw = `It threw while being imported.${place}`;
    // What is thrown need not be an error with a stack.
    const files = frames.length || !named ? frames.map(({ file }) => file) : [named];
    for (const file of new Set(files)) {
      const cycle = await this.#graph.cycleThrough(file);
      if (!cycle) continue;
      const cure =
        'One module of a cycle has to run before another that it imports: move what it needs out of the cycle.';
      return `${threw} That is within an import cycle: ${cycle.map(display).join(' -> ')}. ${cure}`;
    }
    return threw;
  }
}
