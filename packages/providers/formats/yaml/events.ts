// The build replaces this file with a copy of these exports, which leaves out the two thirds of js-yaml that are
// unused.
export {
  COLLECTION_STYLE,
  CORE_SCHEMA,
  EVENT_ID,
  getScalarValue,
  parseEvents,
  SCALAR_STYLE,
  YAMLException,
} from 'js-yaml';
