import { describe, expect, test } from '@jest/globals';
import { matrix } from '../support/matrix.js';
import { expectations, outcome, typedProject } from '../support/typed.js';

const shapes = `
export interface Shape { area(): number }
export class Circle implements Shape { area() { return 3; } }
export class Rock { weight = 1; }
export enum Mode { Fast = 'fast' }
export const byName = <U>(find: (name: string) => new () => U) => (name: string) => new (find(name))();
export const first = <U>(get: () => new () => U): U => new (get())();
export const listed = <U extends object>(_mode: Mode, item: U): U[] => [item];
export const same = <T>(it: T): T => it;
export class Canvas { constructor(readonly make: (name: string) => Shape, readonly size = 1) {} }
export class Frame { constructor(readonly shape: Shape) {} }
export class Album { constructor(readonly shapes: Shape[]) {} }
export class Quarry { constructor(readonly make: (name: string) => Rock) {} }
`;

const right = `bindings:
  circle: { value: '@import(./shapes#Circle)', tags: shape }
  disc: ./shapes#Circle
  maker: { factory: ./shapes#byName, args: ['@lookup(shape)'] }
  canvas: { class: ./shapes#Canvas, args: ['@maker'] }
  passed: { factory: ./shapes#same, args: ['@maker'] }
  easel: { class: ./shapes#Canvas, args: ['@passed'] }
  one: { factory: ./shapes#first, args: ['@later(circle)'] }
  frame: { class: ./shapes#Frame, args: ['@one'] }
  area: { factory: '@one#area' }
  chosen: { select: '\${KIND:-a}', cases: { a: { factory: ./shapes#same, args: ['@disc'] }, b: ./shapes#Circle } }
  mount: { class: ./shapes#Frame, args: ['@chosen'] }
  several: { factory: ./shapes#listed, args: [fast, '@disc'] }
  album: { class: ./shapes#Album, args: ['@several'] }
`;

const wrongCalls = `bindings:
  rock: { class: ./shapes#Rock, tags: shape }
  maker: { factory: ./shapes#byName, args: ['@lookup(shape)'] } # argument 1 of byName
  canvas: { class: ./shapes#Canvas, args: ['@maker'] }
  easel: { class: ./shapes#Canvas, args: ['@maker', big] } # argument 2 of Canvas
  bare: { factory: ./shapes#listed } # is given 0 arguments
  album: { class: ./shapes#Album, args: ['@bare'] }
  lost: { factory: ./shapes#listed, args: [fast, '@nowhere'] } # [unknown-token] nowhere
  folder: { class: ./shapes#Album, args: ['@lost'] }
  rocks: { factory: ./shapes#listed, args: [fast, '@rock'] }
  heap: { class: ./shapes#Album, args: ['@rocks'] } # argument 1 of Album
`;

describe.each(matrix([4, 5, 6, 7], [6]))('under TypeScript %i, a generic factory', (version) => {
  const compiles = async (app) => {
    expect(await app.cli(['compile', '--out', 'wiring.ts'])).toMatchObject({ status: 0 });
    return (await app.tsc()).stdout;
  };

  test('that passes the check also compiles, and one whose result is misused does neither', async () => {
    const app = typedProject({ 'shapes.ts': shapes, 'castlist.yaml': right }, version);
    expect(outcome(await app.check('--types'))).toEqual({ problems: [], notes: [] });
    expect(await compiles(app)).toBe('');

    app.write({ 'castlist.yaml': `${right}  quarry: { class: ./shapes#Quarry, args: ['@maker'] }\n` });
    expect((await app.check('--types')).problems).toMatchObject([{ token: 'quarry' }]);
    expect(await compiles(app)).toContain('Rock');
  });

  test('has a mistake in its call reported once, and not at each of its users', async () => {
    const app = typedProject({ 'shapes.ts': shapes, 'castlist.yaml': wrongCalls }, version);
    expect(outcome(await app.check('--types'))).toEqual(expectations(wrongCalls));
  });
});
