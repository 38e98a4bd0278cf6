decorators:
  debug: false
