import type { Clock } from '../services.js';
import type { Till } from '../shop.js';

export class Health {
  constructor(readonly clock: Clock) {}
}

export class Orders {
  constructor(readonly till: () => Till) {}
}
