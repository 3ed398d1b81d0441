// A contender has one or more set-ups, each a documented way to use it. A set-up writes the pieces of a program for a
// row, or gives undefined if it cannot do that work.
import { ways } from './autowired.js';
import awilix from './awilix.js';
import { compiled, live } from './castlist.js';
import hand from './hand-written.js';
import inferdi from './inferdi.js';
import inversify from './inversify.js';
import nodeDependencyInjection from './node-dependency-injection.js';
import tsyringe from './tsyringe.js';
import typedInject from './typed-inject.js';

export const peers = [inferdi, inversify, awilix, tsyringe, typedInject, nodeDependencyInjection];
export const containers = [hand, compiled, live, ...peers];
export const contenders = [...containers, ...ways];

/** Rows of TypeScript classes compare ways to write a config, and the others compare containers. */
export const contendersOf = ({ typed, only }) =>
  (typed ? ways : containers).filter(({ id }) => only?.includes(id) ?? true);
