import { describe, expect, test } from '@jest/globals';
import { check, parseProperties } from 'castlist';
import { failure, project } from '../support/project.js';

const FOREIGN = [
  ['Windows-1251', 'Привет, мир', 'cff0e8e2e5f22c20ece8f0'],
  ['Windows-1251', 'Москва', 'cceef1eae2e0'],
  ['Windows-1251', 'Да', 'c4e0'],
  ['Windows-1251', 'банк', 'e1e0edea'],
  ['GBK', '你好', 'c4e3bac3'],
  ['GBK', '北京', 'b1b1bea9'],
  ['GBK', '用户ID', 'd3c3bba74944'],
  ['Shift JIS', 'こんにちは', '82b182f182c982bf82cd'],
  ['Shift JIS', 'テスト', '836583588367'],
  ['Shift JIS', '東京', '938c8b9e'],
  ['Shift JIS', '日本', '93fa967b'],
  ['Shift JIS', '表示', '955c8ea6'],
  ['Shift JIS', 'ソース', '835c815b8358'],
  ['EUC-KR', '안녕하세요', 'bec8b3e7c7cfbcbcbfe4'],
  ['EUC-KR', '서울', 'bcadbfef'],
  ['Windows-1250', 'Wrocław', '57726f63b36177'],
];
const WESTERN = [
  'Größe: 5 € „Gruß“',
  'l’été « déjà » créée, çà et là',
  '¿Él? ¡Ñandú! 1ª',
  'São João, ações',
  'þú þýðing jäääär Šašek',
  '±5 µm, 20 °C, ½ m³, €€€, NESTLÉ®',
  '“I’m” “A–Z”',
  'äöüß åäö éèêë',
];

/** Windows-1250, and what it comes out as. */
const CENTRAL = [
  ['Přerov', 'Pøerov'],
  ['Plzeň', 'Plzeò'],
  ['Děkuji', 'Dìkuji'],
  ['Gdańsk', 'Gdañsk'],
  ['Częstochowa', 'Czêstochowa'],
  ['Győr', 'Gyõr'],
  ['Timişoara', 'Timiºoara'],
  ['Petrović', 'Petroviæ'],
];
const LOOKALIKES =
  'Tromsø seriøs blåbær Alþingi cœur où poème forêt così più creò cioè Muñoz põe você dossiê Nº5 20ºC cm³';

const SIGNS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';
const windows1252 = (text) =>
  Buffer.from([...text].map((it) => (SIGNS.includes(it) ? 0x80 + SIGNS.indexOf(it) : it.charCodeAt(0))));
const join = (parts, ...bytes) => Buffer.concat(parts.flatMap((it, i) => [Buffer.from(it), bytes[i] ?? Buffer.of()]));

/** Each has its value on line 3, after comments of each kind. */
const configs = {
  yaml: (note, value) => join`# ${note}\r\nbindings: # ${note}\r\n  it: { value: '${value}' } # ${note}\r\n`,
  json: (note, value) => join`// ${note}\n{ /* ${note} */ "bindings":\n{ "it": { "value": "${value}" } } } // ${note}`,
  properties: (note, value) => join`# ${note}\n ! ${note}\nit.value = ${value}\n`,
};
const app = project();
const allForeign = Buffer.from(FOREIGN.map(([, , hex]) => hex).join('20') + '8f5c', 'hex');

describe.each(Object.keys(configs))('in %s', (format) => {
  const config = `it.${format}`;
  const open = (note, value) => app.write({ [config]: configs[format](note, value) }).container({ config });

  test.each(FOREIGN)('a value in %s, %s, is refused at its line', async (_, __, hex) => {
    const { problems } = await failure(open(allForeign, Buffer.from(hex, 'hex')));
    expect(problems).toMatchObject([{ code: 'syntax', line: 3, hint: expect.stringContaining('Save it as UTF-8') }]);
  });

  test.each(WESTERN)('%s loads from Windows-1252', async (text) => {
    for (const note of [windows1252('Café'), allForeign])
      expect((await open(note, windows1252(text))).get('it')).toBe(text);
  });

  const notesOf = async (note, value) =>
    (await check({ config: app.write({ [config]: configs[format](note, value) }).path(config) })).notes;

  test.each(CENTRAL)('a value in Windows-1250, %s, is noted at its line', async (_, garbled) => {
    const notes = await notesOf(allForeign, windows1252(garbled));
    expect(notes).toMatchObject([{ line: 3, message: expect.stringContaining('Windows-1250') }]);
  });

  test('Western values get no note, whatever the comments hold', async () => {
    expect(await notesOf(windows1252('Pøerov'), windows1252([...WESTERN, LOOKALIKES].join(' ')))).toEqual([]);
  });

  test.each(['plain', 'café', 'Привет', '東京'])('%s loads from UTF-8, whatever the comments hold', async (text) => {
    expect((await open(allForeign, Buffer.from(text))).get('it')).toBe(text);
  });
});

test.each([
  ['yaml', (it) => join`bindings:\n  it:\n    value: |\n      a\n      # ${it}\n`, 5],
  ['yaml', (it) => join`bindings:\n  it: { value: 'a # ${it}' }\n`, 2],
  ['yaml', (it) => join`bindings:\n  ${it}: { value: 1 }\n`, 2],
  ['json', (it) => join`{ "bindings": { "it": { "value": "http://${it}" } } }`, 1],
  ['properties', (it) => join`it.value = a\\\n  # ${it}`, 2],
])('in %s, what only looks like a comment is refused too, and so is a key (%#)', async (format, write, line) => {
  const config = `it.${format}`;
  app.write({ [config]: write(Buffer.from(FOREIGN[0][2], 'hex')) });
  expect((await failure(app.container({ config }))).problems).toMatchObject([{ code: 'syntax', line }]);
});

test('parseProperties reads such bytes as Latin-1, as the JDK does', () => {
  expect(parseProperties(join`a = ${Buffer.from('c4e0', 'hex')}`).get('a')).toBe('Äà');
});
