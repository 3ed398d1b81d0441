// The build puts a copy of what this names in its place, which leaves out the two thirds of js-yaml that are not used.
export {
  COLLECTION_STYLE,
  CORE_SCHEMA,
  EVENT_ID,
  getScalarValue,
  parseEvents,
  SCALAR_STYLE,
  YAMLException,
} from 'js-yaml';
