import { stringify } from 'yaml';

/** The lines of a properties file for a value at `key`. */
function propertyLines(key, value) {
  if (typeof value !== 'object' || value === null) return [`${key} = ${value ?? ''}`];
  const isList = Array.isArray(value);
  const entries = Object.entries(value);
  if (!entries.length) return [`${key} = ${isList ? '[]' : '{}'}`];
  return entries.flatMap(([name, it]) => propertyLines(isList ? `${key}[${name}]` : `${key}.${name}`, it));
}

function toProperties({ bindings = {}, ...own }) {
  const entries = [...Object.entries(own).map(([key, it]) => [`castlist.${key}`, it]), ...Object.entries(bindings)];
  return `${entries.flatMap(([key, value]) => propertyLines(key, value)).join('\n')}\n`;
}

/** For each file format, the function that writes a config, given as an object, in that format. */
export const formats = { yaml: stringify, json: (config) => JSON.stringify(config, null, 2), properties: toProperties };
