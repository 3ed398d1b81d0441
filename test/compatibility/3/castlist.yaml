# What format 3 adds to the language. The files beside this one say the same.
strict: true
roots: [src]
defaults: { scope: singleton, autowire: true }
identifiers: { db: '@import(./shop#DB)' }
rules:
  - { for: ./shop#Handler, tags: [handler], wrap: [./shop#Logged] }
bindings:
  db: ./shop#Db
  retry: ./shop#Retry
  message: { input: true }
  log: { class: ./shop#Log, args: ['@current(message)'] }
  worker: { class: ./shop#Worker, scope: scoped }
  consumer: { class: ./shop#Consumer, args: ['@inScope(worker)'], stop: drain }
  signup: { factory: ./shop#makeSignup, args: { from: '${MAIL_FROM}' } }
  export: { class: ./shop#Export, scope: transient }
  reports: { class: ./shop#Reports, args: { open: '@make(export, userId)', db: '@auto()', retry: '@default()' } }
  lyrics: { class: ./shop#Lyrics, args: { key: '${LYRICS_KEY}' }, when: '${LYRICS_KEY}' }
  ship: ./shop#Ship
