// The applications that are wired. Each lists its services, dependencies first.

export const range = (length) => Array.from({ length }, (_, i) => i);

/** `resource` marks a class with an async `init` and `dispose`. */
const service = (scope, token, needs = [], resource = false) => ({
  scope,
  token,
  needs,
  resource,
  type: token[0].toUpperCase() + token.slice(1),
});

export const singleton = [service('singleton', 'clock'), service('singleton', 'logger', ['clock'])];

/** A root, 3 branches and 6 leaves, of 10 classes. */
export const tree = [
  ...range(6).map((i) => service('transient', `leaf${i}`)),
  ...range(3).map((i) => service('transient', `branch${i}`, [`leaf${2 * i}`, `leaf${2 * i + 1}`])),
  service('transient', 'root', ['branch0', 'branch1', 'branch2']),
];

/** Scoped services may need `request`, the scope's input. */
export const request = [
  service('singleton', 'db'),
  service('scoped', 'user', ['request']),
  service('scoped', 'cart', ['user', 'db']),
  service('scoped', 'handler', ['user', 'cart']),
];

export const transaction = [
  service('singleton', 'db'),
  service('scoped', 'connection', ['db'], true),
  service('scoped', 'handler', ['connection', 'request']),
];

/** 100 singletons and 100 transients, each of which needs a singleton, and most of them another transient. */
export const mix = range(100).flatMap((i) => [
  service('singleton', `shared${i}`),
  service('transient', `fresh${i}`, i % 4 ? [`shared${i}`, `fresh${i - (i % 4)}`] : [`shared${i}`]),
]);

/** Singletons that each need up to two earlier ones. */
export const application = (size) =>
  range(size).map((i) => {
    const needs = i ? new Set([Math.floor(i / 2), Math.floor(i / 3)]) : [];
    return service(
      'singleton',
      `service${i}`,
      [...needs].map((it) => `service${it}`),
    );
  });

/** `size` singletons, of which the last is an entry that needs the first ten, and so none of the others. */
export function withEntry(size) {
  const services = application(size - 1);
  const needs = services.slice(5, 10).map(({ token }) => token);
  const entry = service('singleton', 'handler', needs);
  return { services: [...services, entry], entry: entry.token, wanted: [...services.slice(0, 10), entry] };
}

/** The usual application has something that is built anew each time. */
export const withTransient = (services) => [...services, service('transient', 'job', [services.at(-1).token])];
