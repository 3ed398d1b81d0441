export { converters, type VariableType } from './variables/types.js';
export { Variables, type VariableSource } from './variables/variables.js';
