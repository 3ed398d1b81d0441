bindings:
  request: { input: true }
  database: { class: ./services#Database, scope: singleton }
  log: { class: ./services#Log, scope: singleton }
  transaction: { factory: '@database#begin', scope: scoped, dispose: release }
  handler: { class: ./services#Handler, args: ['@transaction', '@log', '@request'], scope: scoped }
