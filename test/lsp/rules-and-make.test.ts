import { describe, expect, test } from '@jest/globals';
import { sharedEditor } from '../support/edited-shop.js';
import { formats } from '../support/formats.js';
import { project } from '../support/project.js';

const source = `export interface Handler { handle(): void }
export class Logged { constructor(readonly inner: Handler, readonly label: string) {} }
export class Export implements Handler { constructor(readonly userId: string, readonly format: string) {} handle() {} }
export const makeSignup = ({ sender }: { sender: string }): object => ({ sender });
`;

const config = {
  roots: ['..'],
  rules: [{ for: './app#Handler', tags: ['handlers'], wrap: [{ class: './app#Logged', args: { label: 'x' } }] }],
  bindings: {
    export: './app#Export',
    maker: { value: '@make(export, userId, format)', when: '${KEY}' },
    signup: { factory: './app#makeSignup', args: { sender: 'me' } },
    finder: { value: '@all(others)' },
  },
};

const texts = Object.fromEntries(
  Object.entries(formats).map(([name, write]) => [`${name}/castlist.${name}`, write(config)]),
);
const editor = sharedEditor(project({ 'app.ts': source, ...texts }));

describe.each(Object.keys(texts))('in %s', (file) => {
  test.each([
    ["a rule's type", '#Han‸dler', 'app.ts:1 Handler'],
    ["a rule's wrapper", '#Log‸ged', 'app.ts:2 Logged'],
    ['an argument of that', 'lab‸el', 'app.ts:2 label'],
    ['a parameter in @make', 'for‸mat', 'app.ts:3 format'],
    ['a member of an object of dependencies', 'sen‸der', 'app.ts:4 sender'],
  ])('%s leads to its declaration', async (_, marked, expected) => {
    expect((await editor.ask('definition', editor.at(file, marked))).map(editor.show)).toEqual([expected]);
  });

  test.each([
    ['#‸Handler', 'Handler'],
    ['#‸Logged', 'Logged'],
    ['ta‸gs', 'priority'],
    ['lab‸el', 'label'],
    ['@make(‸export', 'export'],
    ['userId, ‸format', 'format'],
    ['sen‸der', 'sender'],
    ['wh‸en', 'when'],
    ['@all(‸others', 'handlers'],
  ])('at %s, %s is offered', async (marked, label) => {
    const position = editor.type(file, texts[file].replace(marked.replace('‸', ''), marked));
    expect((await editor.ask('completion', position)).map((it) => it.label)).toContain(label);
  });
});
