export { CompiledWiring, type CompiledOptions, type Get } from '../runtime/compiled/compiled-wiring.js';
export { Context, Wiring, type Getter } from '../runtime/compiled/format-1.js';
export { CastlistError, type Problem, type ProblemCode } from '../runtime/problem.js';
export {
  token,
  type AnyServices,
  type Container,
  type Current,
  type InScope,
  type Scope,
  type Timing,
  type Token,
  type WaitOptions,
} from '../runtime/services.js';
