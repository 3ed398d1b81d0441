// Written by "castlist types". Edit the config and run that again; edits here are lost.
/* eslint-disable */
import type { Log } from './log.js';
import type { Database, Directory } from './directory.js';
import type { NormalVerifier, Verifier } from './verifier.js';
import type { ZipRequest, Handler } from './handler.js';
import type { Server } from './server.js';
import type { PoolErrors } from './pool-errors.js';

export interface Services {
  listen: { host: string; port: number };
  log: Log;
  db: Database;
  normalVerifier: Instance<typeof NormalVerifier>;
  verifier: Verifier;
  request: ZipRequest;
  directory: Instance<typeof Directory>;
  handler: Instance<typeof Handler>;
  server: Instance<typeof Server>;
  poolErrors: Instance<typeof PoolErrors>;
  /** The members of each tag, for getAll. */
  '@tags': {};
  /** What createScope takes. */
  '@inputs': {
    request: ZipRequest;
  };
}

/** An instance of a class. A config gives no type arguments, so those of a generic class are left open. */
type Instance<C> = C extends { prototype: infer P }
  ? unknown extends P ? (C extends new (...args: any) => infer I ? I : any) : P
  : any;
