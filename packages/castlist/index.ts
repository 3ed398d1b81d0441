import type { CheckOptions, CheckResult } from '../checker/check.js';

export type { CheckOptions, CheckResult };
export type { CheckNote } from '../checker/check-notes.js';
export type { Changes } from '../container/reloading/changes.js';
export { createContainer, type LiveContainer, type WatchOptions } from '../container/create-container.js';
export type { ContainerOptions } from '../container/config-reader.js';
export { forName, type NameOptions } from '../loader/for-name.js';
export type { BindingConfig, CaseConfig, Config, DefaultsConfig, WrapperConfig } from '../providers/config.js';
export { parseProperties } from '../providers/formats/properties/properties.js';
export {
  className,
  configFile,
  configObject,
  propertiesFile,
  staticFactory,
  type Provider,
  type ProviderContext,
} from '../providers/providers.js';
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

/** Finds every problem of the base and of each overlay, as `castlist check` does. It builds no service and needs no variable. */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  return (await import('../checker/check.js')).check(options);
}
