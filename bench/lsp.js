// How soon the language server answers on 500 bindings in 500 files, from the client's side of a real connection.
// Usage: npm run bench:lsp
import assert from 'node:assert/strict';
import { cpus } from 'node:os';
import { CURSOR, Editor } from '../test/support/editor.js';
import { median, workspace, write } from './workspace.js';

const SIZE = 500;
const RUNS = Number(process.env.RUNS ?? 30);
const TARGETS = { diagnostics: 200, completion: 50 };

const range = (length) => [...Array(length).keys()];
const needs = (i) => (i ? [...new Set([i >> 1, Math.floor(i / 3)])] : []);
const pathOf = (i) => `part${i % 20}/service${i}`;
const nameOf = (i) => `./${pathOf(i)}#Service${i}`;
const argsOf = (i) => needs(i).map((it) => `@service${it}`);

const sources = range(SIZE).map((i) => {
  const imports = needs(i).map((it) => `import type { Service${it} } from '../${pathOf(it)}.js';\n`);
  const parameters = needs(i).map((it) => `private readonly s${it}: Service${it}`);
  const methods = range(5).map((it) => `  step${it}(input: number): number {\n    return input + ${it};\n  }\n`);
  const text = `${imports.join('')}\nexport class Service${i} {\n  constructor(${parameters}) {}\n${methods.join('')}}\n`;
  return [`src/${pathOf(i)}.ts`, text];
});

const yaml = {
  file: 'castlist.yaml',
  head: 'roots: [src]\nbindings:',
  binding: (i) => `  service${i}:\n    class: ${nameOf(i)}\n    args: ${JSON.stringify(argsOf(i))}`,
  whole: (value) => `  edited: { value: '${value}' }`,
  half: (key, value) => `  edited: { class: ${nameOf(7)}, ${key}: '${value}`,
};

/** Each can write a binding, a whole line, and a line that is half typed. */
const configs = {
  YAML: yaml,
  JSON: {
    file: 'castlist.json',
    head: '{\n  "roots": ["src"],\n  "bindings": {',
    binding: (i) => `    "service${i}": ${JSON.stringify({ class: nameOf(i), args: argsOf(i) })},`,
    whole: (value) => `    "edited": { "value": "${value}" },`,
    half: (key, value) => `    "edited": { "class": "${nameOf(7)}", "${key}": "${value}`,
    tail: '  }\n}',
  },
  properties: {
    file: 'castlist.properties',
    head: 'castlist.roots = src',
    binding: (i) =>
      [`service${i} = ${nameOf(i)}`, ...argsOf(i).map((it, n) => `service${i}.args[${n}] = ${it}`)].join('\n'),
    whole: (value) => `edited.value = ${value}`,
    half: (key, value) => `service7.${key} = ${value}`,
  },
  'YAML, two overlays': { ...yaml, overlays: ['live', 'test'] },
  'YAML, autowired': {
    ...yaml,
    head: 'roots: [src]\ndefaults: { autowire: true }\nbindings:',
    binding: (i) => `  service${i}: ${nameOf(i)}`,
  },
};

/** A key, what is typed of its value, and an offer that must be among the answers. */
const COMPLETIONS = [
  ['alias', 'serv', 'service499'],
  ['init', 'st', 'step4'],
  ['implements', './part3/service3#', 'Service3'],
  ['implements', './part3/', './part3/service3'],
];

async function timed(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

async function measure({ file, head, binding, whole, half, tail = '', overlays = [] }) {
  const textWith = (line) =>
    [
      head,
      ...range(SIZE)
        .map(binding)
        .toSpliced(SIZE / 2, 0, line),
      tail,
    ].join('\n');
  const folder = workspace({});
  const overlay = (name) => [`castlist.${name}.yaml`, 'bindings:\n  service1: { scope: singleton }\n'];
  write(folder, Object.fromEntries([...sources, ...overlays.map(overlay), [file, textWith('')]]));

  const editor = new Editor(folder);
  const start = await timed(async () => {
    await editor.start();
    editor.type(file);
    assert.deepEqual(await editor.diagnostics(file), []);
  });
  const times = { diagnostics: [], completion: [] };
  for (const run of range(RUNS)) {
    const text = textWith(whole(`@missing${run}`));
    const diagnose = async () => {
      editor.type(file, text);
      assert.match((await editor.diagnostics(file))[0].message, RegExp(`"missing${run}"`));
    };
    times.diagnostics.push(await timed(diagnose));

    const [key, typed, wanted] = COMPLETIONS[run % COMPLETIONS.length];
    const halfTyped = textWith(half(key, typed + CURSOR));
    const complete = async () => {
      const items = await editor.ask('completion', editor.type(file, halfTyped));
      assert.ok(
        items.some(({ label }) => label === wanted),
        wanted,
      );
    };
    times.completion.push(await timed(complete));
    await editor.diagnostics(file);
  }
  await editor.stop();
  assert.deepEqual(editor.errors, []);
  return { start, times };
}

console.log(
  `Node ${process.version}, ${cpus().length} x ${cpus()[0].model}. In ms, the median and the slowest of ${RUNS}.\n`,
);
console.log('| Config | Start to first diagnostics | Edit to diagnostics | Edit to completion |\n| - | - | - | - |');
for (const [name, config] of Object.entries(configs)) {
  const { start, times } = await measure(config);
  const cells = Object.entries(times).map(([what, all]) => {
    const missed = median(all) > TARGETS[what];
    if (missed) process.exitCode = 1;
    return `${median(all).toFixed(0)} (${Math.max(...all).toFixed(0)})${missed ? `, over ${TARGETS[what]}` : ''}`;
  });
  console.log(`| ${[name, start.toFixed(0), ...cells].join(' | ')} |`);
}
