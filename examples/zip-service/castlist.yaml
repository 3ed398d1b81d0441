# yaml-language-server: $schema=../../schema.json
strict: true
roots: [src]
defaults: { scope: singleton, autowire: true }
scan: ['*.ts']

bindings:
  listen:
    value: { host: '${HOST:-127.0.0.1}', port: '${int:PORT:-3000}' }

  server:
    stop: close

  log:
    implements: ./log#Log
    class: ./log#LocalLog
    wrap: [./request-log#RequestLog]

  db:
    implements: ./directory#Database
    class: '@electric-sql/pglite#PGlite'
    dispose: close

  directory:
    init: migrate

  normalVerifier: ./verifier#NormalVerifier

  verifier:
    implements: ./verifier#Verifier
    select: ${ZIP_SERVICE:-normal}
    cases:
      normal: { alias: normalVerifier }
      tracking: ./verifier#TrackingVerifier

  request:
    implements: ./handler#ZipRequest
    input: true

  handler:
    scope: scoped
