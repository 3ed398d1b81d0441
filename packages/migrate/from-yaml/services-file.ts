import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isMap, isScalar, parseDocument, type ScalarTag } from 'yaml';
import { SourceText, type Position } from '../../model/position.js';
import { display } from '../../project/paths.js';
import { syntaxProblems } from '../../providers/formats/yaml/yaml-errors.js';
import { fail, failOn, reason, type Place } from '../../runtime/problem.js';

export type YamlMap = Record<string, unknown>;

/** The top of a file, or what stands under one `when@`. */
export interface ServicesSection {
  /** Absolute paths. */
  imports: string[];
  parameters: YamlMap;
  services: YamlMap;
}

/** A YAML file of node-dependency-injection or Symfony. */
export interface ServicesFile extends ServicesSection {
  path: string;
  text: string;
  /** By the name after `when@`. */
  environments: Map<string, ServicesSection>;
  /** Where a service, or else a key of the file, stands. */
  at(key: string): Position;
}

export const isYamlMap = (it: unknown): it is YamlMap => typeof it === 'object' && !!it && !Array.isArray(it);

/** node-dependency-injection has `'!tagged t'` in quotes, and Symfony as a tag of YAML. Both become that text. */
const TAGS: ScalarTag[] = ['!tagged', '!tagged_iterator', '!tagged_locator', '!service_closure'].map((tag) => ({
  tag,
  resolve: (text) => `${tag} ${text}`,
}));

function sectionOf(content: YamlMap, path: string, at: ServicesFile['at']): ServicesSection {
  const mapUnder = (key: string): YamlMap => {
    const value = content[key] ?? {};
    return isYamlMap(value) ? value : fail('invalid-value', `${key} must be a map`, at(key));
  };
  const imports = [content.imports ?? []].flat().map((item) => {
    const resource = isYamlMap(item) ? item.resource : item;
    if (typeof resource === 'string') return join(dirname(path), resource);
    return fail('invalid-value', 'an import names no file', at('imports'), { hint: 'Write { resource: mail.yaml }.' });
  });
  return { imports, parameters: mapUnder('parameters'), services: mapUnder('services') };
}

/** `importedAt` is the place that names the file. */
export function readServicesFile(path: string, importedAt: Place = {}): ServicesFile {
  let text: string;
  try {
    text = readFileSync(path, 'utf8')
      .replace(/^\uFEFF/, '')
      .replace(/\r\n?/g, '\n');
  } catch (cause) {
    return fail('file-not-found', `${display(path)} cannot be read: ${reason(cause)}`, importedAt, { cause });
  }
  const source = new SourceText(display(path), text);
  const document = parseDocument(text, { customTags: TAGS, merge: true, prettyErrors: false });
  failOn(syntaxProblems(document, source));
  const at = (key: string): Position => {
    const pairs = [document.get('services'), document.contents].flatMap((it) => (isMap(it) ? it.items : []));
    const range = pairs
      .map((it) => (isScalar(it.key) && String(it.key.value) === key ? it.key.range : undefined))
      .find(Boolean);
    return source.at(range?.[0] ?? 0, range?.[1]);
  };

  let content: unknown;
  try {
    content = document.toJS() ?? {};
  } catch (cause) {
    fail('syntax', reason(cause), at(''), { cause });
  }
  const stray =
    isYamlMap(content) && Object.keys(content).find((key) => !/^(imports|parameters|services|when@.+)$/.test(key));
  if (!isYamlMap(content) || (stray && !('services' in content))) {
    const hint = 'Such a file has the keys services, parameters and imports.';
    return fail('invalid-value', `${display(path)} is not a file of node-dependency-injection`, at(stray || ''), {
      hint,
    });
  }
  const environments = Object.entries(content).flatMap(([key, value]) =>
    key.startsWith('when@') && isYamlMap(value)
      ? [[key.slice('when@'.length), sectionOf(value, path, at)] as const]
      : [],
  );
  return { path, text, at, environments: new Map(environments), ...sectionOf(content, path, at) };
}
