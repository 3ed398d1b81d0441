bindings:
  log: { args: ['@current(request)'] }
