// Services for the behaviour tests. Each reports its steps to `world`, where a test can hold or fail any of them.

export const world = {
  reset() {
    Object.assign(this, { log: [], faults: new Map(), gates: new Map(), onStep: undefined });
  },
  /** Makes a step, such as `init db`, throw. */
  fail(step, error = new Error(`${step} failed`)) {
    this.faults.set(step, error);
    return error;
  },
  mend(step) {
    this.faults.delete(step);
  },
  /** Keeps an asynchronous step waiting until the function that it returns is called. */
  hold(step) {
    let release;
    this.gates.set(step, new Promise((resolve) => (release = resolve)));
    return release;
  },
  /** The names for which a step has begun, in order. `closed` and `ready` are the ends of `close` and `init`. */
  did(verb) {
    return this.log.filter((step) => step.startsWith(`${verb} `)).map((step) => step.slice(verb.length + 1));
  },
};
world.reset();

function step(verb, part) {
  const text = `${verb} ${part.name}`;
  world.log.push(text);
  world.onStep?.(verb, part);
  if (world.faults.has(text)) throw world.faults.get(text);
}

async function slowStep(verb, end, part) {
  const text = `${verb} ${part.name}`;
  world.log.push(text);
  await world.onStep?.(verb, part);
  await world.gates.get(text);
  if (world.faults.has(text)) throw world.faults.get(text);
  step(end, part);
}

export class Part {
  ready = false;
  closed = false;

  constructor(name, ...needs) {
    this.name = name;
    this.needs = needs;
    step('new', this);
  }

  async init() {
    await slowStep('init', 'ready', this);
    this.ready = true;
  }

  /** Asynchronous, though nothing shows that before it is called. */
  initQuietly() {
    return this.init();
  }

  async close() {
    await slowStep('close', 'closed', this);
    this.closed = true;
  }

  async drain() {
    await slowStep('drain', 'drained', this);
  }

  /** For `calls`. */
  async configure() {
    await slowStep('configure', 'configured', this);
  }

  /** For `props`. */
  set label(_) {
    step('label', this);
  }

  child(name) {
    return new Part(name, this);
  }

  static create(name) {
    return new this(name);
  }
}

export class Resource extends Part {
  [Symbol.asyncDispose]() {
    return this.close();
  }
}

export const make = (...args) => new Resource(...args);

export async function connect(...args) {
  const part = new Resource(...args);
  await part.init();
  return part;
}

export const connectQuietly = (...args) => connect(...args);

export const identity = (value) => value;

/** Keeps whatever it is given. */
export class Holder {
  constructor(...args) {
    this.args = args;
  }
}
