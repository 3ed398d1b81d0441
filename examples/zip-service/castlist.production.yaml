# yaml-language-server: $schema=../../schema.json
bindings:
  log:
    class: ./log#RemoteLog
    args: { url: '${LOG_URL}' }
    dispose: flush

  db:
    class: pg#Pool
    args: [{ connectionString: '${DATABASE_URL}', max: '${int:POOL_SIZE:-10}' }]
    dispose: end

  # Nothing needs it, so it is named to be bound.
  poolErrors: {}
