import { readdirSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { matrix } from '../support/matrix.js';
import { expectations, farm, outcome, typedProject } from '../support/typed.js';

const config = `
bindings:
  horse: { class: ./farm#Horse, tags: actor }
  rock: { class: ./farm#Rock, tags: stone }
  barn: ./farm#Barn
  text: { value: eighty }
  rockLater: { factory: ./farm#awaitRock }
  request: { input: true, implements: ./farm#Rock }
  m1: { class: ./farm#Rock, implements: ./farm#Actor } # Rock does not have the type ./farm#Actor
  m2: ./farm#Animal # Animal is abstract
  m3: ./farm#Hidden # the constructor of Hidden is not public
  m4: ./farm#Guarded # the constructor of Guarded is not public
  m5: ./farm#Rider # Rider is given 0 arguments, but takes 1, and so lacks mount: Actor. Add it to args.
  m6: { class: ./farm#Server, args: [80] } # Server is given 1 argument, but takes 2 to 3, and so lacks host: string. Add it
  m7:
    class: ./farm#Rider
    args:
      - '@horse'
      - '@horse' # Rider is given 2 arguments, but takes 1. Remove it from args.
  m8:
    class: ./farm#Server
    args:
      - eighty # argument 1 of Server must be number
      - 5 # argument 2 of Server must be string
      - 'yes' # argument 3 of Server must be boolean
  m9: { class: ./farm#Server, args: ['\${PORT}', a] } # must be number, but \${PORT} is string
  m10: { class: ./farm#Server, args: [80, '\${int:HOST}'] } # must be string, but \${int:HOST} is number
  m11: { class: ./farm#Server, args: ['\${bool:ON}', a] } # must be number, but \${bool:ON} is boolean
  m12: { class: ./farm#Server, args: ['port \${int:PORT}', a] } # argument 1 of Server must be number
  m13: { class: ./farm#Server, args: ['@text', a] } # must be number, but @text is
  m14: { class: ./farm#Server, args: [null, a] } # argument 1 of Server must be number
  m15: { class: ./farm#Rider, args: ['@rock'] } # argument 1 of Rider
  m16: { class: ./farm#Rider, args: [horse] } # argument 1 of Rider must be Actor
  m17: { class: ./farm#Rider, args: ['@optional(horse)'] } # @optional(horse)
  m18: { class: ./farm#Rider, args: ['@optional(nothing)'] } # @optional(nothing)
  m19: { class: ./farm#Rider, args: ['@all(actor)'] } # @all(actor)
  m20: { class: ./farm#Herd, args: ['@all(stone)'] } # must be Actor[], but @all(stone) is Rock[]
  m21: { class: ./farm#Herd, args: ['@horse'] } # argument 1 of Herd
  m22: { class: ./farm#Caller, args: ['@lookup(stone)'] } # @lookup(stone)
  m23: { class: ./farm#Waiter, args: ['@later(rock)'] } # @later(rock)
  m24: { class: ./farm#Waiter, args: ['@horse'] } # argument 1 of Waiter
  m25: { class: ./farm#Rider, args: ['@later(horse)'] } # @later(horse)
  m26: { class: ./farm#Rider, args: ['@rockLater'] } # @rockLater
  m27: { class: ./farm#Rider, args: ['@request'] } # @request
  m28:
    class: ./farm#Tuned
    args:
      - size: big # size in argument 1 of Tuned must be number
        mode: quick # mode in argument 1 of Tuned must be
        tags:
          - a
          - 2 # tags[1] in argument 1 of Tuned must be string
  m29: { class: ./farm#Tuned, args: [{ size: 1, mdoe: fast }] } # argument 1 of Tuned has no property mdoe
  m30: { class: ./farm#Tuned, args: [{}] } # argument 1 of Tuned
  m31: { class: ./farm#Logger, args: [loud] } # argument 1 of Logger must be Level
  m32: { class: ./farm#Either, args: [a] } # argument 1 of Either must be number
  m33: { class: ./farm#Ranch.Hand, args: [old] } # argument 1 of Ranch.Hand must be number
  m34:
    class: ./farm#Barn
    scope: singleton
    props:
      nmae: a # the property nmae of Barn does not exist
      name: 1 # the property name of Barn must be string
      mount: '@rock' # the property mount of Barn
      built: 2 # the property built of Barn is read-only
      secret: a # the property secret of Barn is not public
      doors: two # the property doors of Barn must be number
    init: opne # its init method opne of Barn does not exist
    dispose: paint # its dispose method paint of Barn needs arguments
  m35: { class: ./farm#Barn, init: name } # its init method name of Barn is not a method
  m36: { factory: ./farm#makeRock, implements: ./farm#Actor } # what makeRock returns does not have the type
  m37: { factory: ./farm#awaitRock, implements: ./farm#Actor } # what awaitRock returns does not have the type
  m38: { factory: ./farm#makeHorse, args: [fast] } # argument 1 of makeHorse must be number
  m39: { factory: ./farm#makeHorse } # makeHorse is given 0 arguments
  m40: { factory: ./farm#makeNothing } # the factory makeNothing returns nothing
  m41: { factory: '@barn#hrose' } # @barn#hrose does not exist
  m42: { factory: '@barn#horse', args: [1] } # argument 1 of @barn#horse must be string
  m43: { factory: '@barn#rock', implements: ./farm#Actor } # what @barn#rock returns does not have the type
  m44: { factory: ./farm#awaitHorse, init: open } # its init method open of what awaitHorse returns does not exist
  m45:
    class: ./farm#Horse
    implements: ./farm#Actor
    wrap:
      - ./farm#Loud
      - ./farm#Crate # Crate does not have the type ./farm#Actor
  m46: { class: ./farm#Horse, wrap: [./farm#Polish] } # argument 1 of Polish
  m47: { class: ./farm#Horse, implements: ./farm#Actor, wrap: [{ factory: ./farm#boxed }] } # what boxed returns
  m48:
    implements: ./farm#Actor
    select: \${KIND:-good}
    cases:
      good: ./farm#Horse
      bad: ./farm#Rock # Rock does not have the type
  m49: { alias: rock, implements: ./farm#Actor } # @rock does not have the type
  m50: { value: { size: big }, implements: ./farm#Options } # size in its value must be number
  m51: { class: ./farm#Rock, lazy: true, implements: ./farm#Actor } # Rock does not have the type
  m52: { class: ./farm#Rock, implements: ./farm#Store } # Rock does not have the type ./farm#Store
  m53: { class: pg#Pool, args: [{ max: ten }] } # max in argument 1 of Pool must be number
  m54: { class: pg#Pool, scope: singleton, dispose: close } # its dispose method close of Pool does not exist
  m55: { class: ./farm#Horse, implements: ./farm#Actr } # [export-not-found] ./farm#Actr
  m56: { class: ./farm#Horse, implements: ./farm#version } # [export-not-found] ./farm#version
  m57: { class: ./farm#Horse, implements: ./fram#Actor } # [module-not-found] ./fram
  m58: { class: ./farm#Horse, implements: no-such-package#Actor } # [module-not-found] no-such-package
  m59: ./farm#Hrose # [export-not-found] Hrose
  m60: { class: ./farm#Rider, args: ['@hrose'] } # [unknown-token] hrose
  m61: { class: ./farm#Rider, arg: ['@horse'] } # [unknown-key] arg
  m62: { class: ./farm#Loud, args: ['@m62'] } # [cycle] m62
  m63: { class: ./farm#Server, args: ['\${int:PORT:-eighty}', a] } # [variable-invalid] the default of PORT
  m64: { class: ./farm#Herd, args: ['@all(actors)'] } # [unknown-token] the tag actors
  m65: { class: ./farm#Server, args: ['@some(x)', a] } # [invalid-value] @some
  m66: ./farm#Server # lacks port: number, host: string. Add them
  m67: { class: ./farm#Horse, args: [1, 2] } # Remove the last 2 from args
  m68: { class: ./farm#Server, args: ['\${VAT:-0.25}', a] } # \${number:VAT:-0.25}
  m69: { class: ./farm#Server, args: ['\${PORT:-80}', a] } # \${int:PORT:-80}
  m70: { class: ./farm#Server, args: ['\${A:-\${B:-0.5}}', a] } # \${number:A:-\${B:-0.5}}
  m71: { class: ./farm#Server, args: ['\${A:?why}', a] } # \${int:A:?why}
  namesake: ./other#Rock
  m72: { class: ./farm#Polish, args: ['@namesake'] } # must be Rock (farm.ts), but @namesake is Rock (other.ts)
  orders: { class: ./farm#Memory, implements: ./farm#Orders }
  m73: { class: ./farm#Users, args: ['@orders'] } # must be Store<User>, but @orders is Memory<Order>
  madeOrders: { factory: ./farm#makeMemory, implements: ./farm#Orders }
  m74: { class: ./farm#Users, args: ['@madeOrders'] } # must be Store<User>
  memory: ./farm#Memory
  sameOrders: { alias: memory, implements: ./farm#Orders }
  m75: { class: ./farm#Users, args: ['@sameOrders'] } # must be Store<User>
  m76: { class: ./farm#Seeded, args: ['@horse'], implements: ./farm#Orders } # Seeded does not have the type
  vague: { factory: ./farm#makeUnknown }
  m77: { class: ./farm#Users, args: ['@vague'] } # @vague is Memory<unknown>
  loop1: { factory: ./farm#first, args: ['@later(loop2)'] }
  loop2: { factory: ./farm#second, args: ['@loop1'] }
  m78: { class: ./farm#Rider, args: ['@loop2'] } # @loop2 is Rock
  m79:
    class: ./farm#Levels
    args:
      - info
      - info
      - info
      - info
      - info
      - info
      - info
      - info
      - info
      - loud # argument 10 of Levels must be Level
  settings: ./farm#Settings
  m80: { class: ./farm#Server, args: ['@settings#hosts.0', a] } # must be number, but @settings#hosts.0 is string
  m81: { class: ./farm#Server, args: ['@settings#retry.dealy', a] } # @settings#retry.dealy does not exist
  m82: { class: ./farm#Server, args: ['@settings#pin', a] } # @settings#pin is not public
  m83: { class: ./farm#Server, args: [1, '@settings#tls.key'] } # goes through a member that may be missing
  m84: { value: '@settings#nope' } # @settings#nope does not exist
  m85: { class: ./farm#Server, args: ['@import(./farm#limits.host)', a] } # @import(./farm#limits.host) is string
  m86: { class: ./farm#Breeder, args: ['@import(./farm#Rock)'] } # @import(./farm#Rock) is typeof Rock
  m87: { class: ./farm#Patient, args: ['@promise(rock)'] } # @promise(rock) is Promise<Rock>
  m88: { class: ./farm#Rider, args: ['@promise(horse)'] } # @promise(horse) is Promise<Horse>
  m89:
    class: ./farm#Barn
    calls:
      - paint: [1] # argument 1 of the method paint of Barn must be string
      - paint: [] # lacks colour: string. Add it to calls
      - close: [1] # Remove it from calls
      - pain: [red] # the method pain of Barn does not exist
  env: { input: true, scope: singleton, implements: ./farm#Rock }
  m90: { class: ./farm#Rider, args: ['@env'] } # @env is Rock
  key: { factory: ./other#makeKey }
  m91: { class: ./farm#Lock, args: ['@key'] } # must be Key (as in farm.ts), but @key is Key (as in other.ts)
  # What depends on a mistake is not one itself.
  user1: { class: ./farm#Rider, args: ['@m1'] }
  user2: { class: ./farm#Rider, args: ['@m59'] }
  user3: { class: ./farm#Rider, args: ['@m40'] }
`;

const expected = expectations(config);

describe.each(matrix([4, 5, 6, 7], [6]))('with TypeScript %i', (version) => {
  test(`each of ${expected.problems.length} seeded mistakes is caught at its line, and nothing else`, async () => {
    const other = 'export class Rock { colour = 1; }\nclass Key { id = 1; }\nexport const makeKey = () => new Key();';
    const files = { 'castlist.yaml': config, 'farm.ts': farm, 'other.ts': other };
    const app = typedProject(files, version);
    const before = readdirSync(app.folder);
    const result = await app.check('--types');
    expect(outcome(result)).toEqual(expected);
    for (const { message, hint } of result.problems)
      expect(message + hint).not.toMatch(/\$(it|get|As|Bind)|\.castlist-|(?<!@)import\(/);
    expect(readdirSync(app.folder)).toEqual(before);
  });
});

test('a parameter that autowiring cannot fill is reported once, and hides no other mistake', async () => {
  const app = `
    export interface Db { query(): void }
    export interface Log { log(): void }
    export class FileLog implements Log { log() {} }
    export class NullLog implements Log { log() {} }
    export class Last { constructor(readonly db: Db) {} open(_port: number) {} }
    export class First { constructor(readonly db: Db, readonly size: number) {} }
    export class Noisy { constructor(readonly log: Log) {} }
    export const makeDeps = (deps: { db: Db; size: number }) => ({ deps });`;
  const wrong = `defaults: { autowire: true }
bindings:
  fileLog: ./app#FileLog
  nullLog: ./app#NullLog
  last:
    class: ./app#Last # [unwired] needs Db
    calls:
      - open: [] # lacks _port
  first: { class: ./app#First, args: { size: 1 } } # [unwired] needs Db
  wrongSize:
    class: ./app#First # [unwired] needs Db
    args:
      size: large # argument 2 of First must be number
  noisy: ./app#Noisy # [ambiguous-type] needs Log
  deps: { factory: ./app#makeDeps, args: { size: 1 } } # [unwired] needs Db
  listed: { class: ./app#Last, args: [] } # lacks db
`;
  const result = await typedProject({ 'app.ts': app, 'castlist.yaml': wrong }).check('--types');
  expect(outcome(result)).toEqual(expectations(wrong));
});
