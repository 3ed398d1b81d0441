import { Locator } from '../loader/finding/locator.js';
import { typesOf } from '../model/declared.js';
import type { NamesClass } from '../providers/layers/stop-lines.js';
import { SourceView } from './source-view.js';

/** Makes the test of whether a word in a config names a class. It reads the module that the word leads to, and runs none. */
export function classTest(): NamesClass {
  // A plan's own view depends on the config's roots, which are not all known yet.
  const sources = new SourceView();
  return async (name) => {
    const groups = await new Locator({ disk: sources.disk }).locate(name);
    if (!groups.length) return 'no';
    const declared = (await sources.reader()).choose(groups, 'class');
    // A function with a capital is a class in the style of ES5.
    if (declared.kind === 'class' || (declared.kind === 'function' && /^\p{Lu}/u.test(declared.name))) return 'yes';
    const instance = declared.kind === 'value' ? declared.instanceType : undefined;
    if (instance && typesOf(instance).some(({ named }) => named?.kind === 'class')) return 'yes';
    // Any word leads to a root's index, if there is one, whether or not that exports it.
    const isIndex = groups.flat().every(({ members }) => members.length > 0);
    return isIndex && declared.kind === 'unread' ? 'no' : 'perhaps';
  };
}
