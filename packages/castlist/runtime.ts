export { Context } from '../runtime/context.js';
export type { Getter } from '../runtime/node.js';
export { CastlistError, type Problem, type ProblemCode } from '../runtime/problem.js';
export { token, type AnyServices, type Container, type Scope, type Token } from '../runtime/services.js';
export { Wiring, type CompiledOptions } from '../runtime/wiring.js';
