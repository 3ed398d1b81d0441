import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { project } from '../support/project.js';

describe('a path that climbs out of an import', () => {
  const notes = async (files) => {
    const app = project({
      'app/castlist.yaml': 'imports: [plugins/mail/castlist.yaml]',
      'app/plugins/mail/castlist.yaml': 'bindings: { mailer: ../mailer#Mailer }',
      'mailer.js': 'export class Mailer {}',
      ...files,
    });
    const { problems, notes } = await check({ config: app.path('app/castlist.yaml') });
    expect(problems).toEqual([]);
    return notes.map(({ message }) => message.replaceAll(app.folder, ''));
  };

  test("is warned of where the importer's file is taken", async () => {
    expect(await notes({})).toEqual([expect.stringMatching(/no \/app\/plugins\/mailer, so \/mailer\.js is taken/)]);
  });

  test('also in its overlay', async () => {
    const files = {
      'app/plugins/mail/castlist.yaml': 'bindings: {}',
      'app/plugins/mail/castlist.eu.yaml': 'roots: [.]\nbindings: { mailer: ./x/../../mailer#Mailer }',
      'app/x/index.js': '',
    };
    expect(await notes(files)).toEqual([expect.stringContaining('/mailer.js is taken')]);
  });

  test.each([
    ['its own file is there', { 'app/plugins/mailer.js': 'export class Mailer {}' }],
    [
      'it starts from a later root of its own',
      { 'app/plugins/mail/castlist.yaml': 'roots: [., ../..]\nbindings: { mailer: ../mailer#Mailer }' },
    ],
    [
      'it is within a shared root',
      { 'app/plugins/mail/castlist.yaml': 'bindings: { a: ./a }', 'app/a.js': 'export class A {}' },
    ],
  ])('is right where %s', async (_, files) => expect(await notes(files)).toEqual([]));
});
