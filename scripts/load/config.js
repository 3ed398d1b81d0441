// The config of the load run, at each version.

export const isBroken = (version) => version > 0 && version % 5 === 0;

/** Each fails at another stage. The last has by then built a new database, which must be closed again. */
const FAULTS = [
  ['syntax', 'extra: {'],
  ['export-not-found', 'extra: ./parts#Prat'],
  ['unknown-token', 'extra: { alias: nothing }'],
  ['build-failed', "extra: { class: ./parts#Unbuildable, args: ['@api'], scope: singleton }"],
];

/** The code that a version's reload must fail with, and the line that causes it. */
export const faultOf = (version) => (isBroken(version) ? FAULTS[(version / 5) % FAULTS.length] : []);

/** Each version has a lazy cache of its own, so that after each reload many requests wait for one singleton. */
export const configOf = (version) => `
bindings:
  request: { input: true }
  steady: { class: ./parts#Part, args: [0, '@later(db)'], scope: singleton, dispose: close }
  db: { class: ./parts#Database, args: [${version}], scope: singleton, init: open, dispose: close }
  api: { class: ./parts#Part, args: [${version}, '@db', '@steady'], scope: singleton, dispose: close }
  cache${version}: { class: ./parts#Database, args: [${version}], scope: singleton, lazy: true, init: open, dispose: close }
  work:
    class: ./parts#Work
    args: [${version}, '@request', '@api', '@cache${version}']
    scope: scoped
    init: begin
    dispose: close
  log: { class: ./parts#Log, args: ['@current(work)'], scope: singleton }
  server: { class: ./parts#Server, scope: singleton, stop: close }
  audit: { class: ./parts#Part, args: [${version}, '@work', '@db'], scope: scoped, dispose: close }
  stamp: { value: { version: ${version} } }
  ${faultOf(version)[1] ?? ''}
`;
