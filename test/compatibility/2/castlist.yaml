# What format 2 adds to the language. The files beside this one say the same.
roots: [src]
defaults: { scope: singleton, autowire: true }
scan:
  - services.ts
  - { glob: 'routes/*.ts', tags: [route] }
identifiers: { settings: 'Settings' }
bindings:
  env: { input: true, scope: singleton }
  request: { input: true }
  settings: { value: { retry: { delay: '${int:DELAY:-${int:WAIT:-5}}' }, roles: '${json:ROLES:-["ann"]}' } }
  store:
    implements: ./shop#Store
    select: ${STORE:-memory}
    cases:
      memory: ./shop#MemoryStore
      queued: { class: ./shop#QueuedStore, args: { queue: '@queue' } }
  queue: { class: ./shop#Queue, args: ['${QUEUE_URL:?name the broker}'], lazy: true }
  till:
    class: ./shop#Till
    args: { delay: '@settings#retry.delay', currency: '@import(./shop#CURRENCY)' }
    calls: [{ use: ['@env'] }, { use: ['@promise(store)'] }]
  guest: { factory: ./shop#same, args: ['@request'], scope: scoped }
  orders: { priority: 10 }
