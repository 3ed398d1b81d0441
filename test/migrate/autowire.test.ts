import { expect, test } from '@jest/globals';
import { project } from '../support/project.js';
import { bodyOf, migrate } from '../support/migration.js';

test('--autowire leaves out just the arguments that types give', async () => {
  const app = project({
    'src/shop.ts': `
      export interface Queue { push(): void }
      export class Clock { now() {} }
      export class Fast implements Queue { push() {} }
      export class Slow implements Queue { push() {} }
      export class Orders { constructor(readonly clock: Clock) {} }
      export class Mailer { constructor(readonly clock: Clock, readonly host: string) {} }
      export class Worker { constructor(readonly queue: Queue, readonly orders: Orders) {} }
      export class Quiet { constructor(readonly clock?: Clock) {} }`,
    'services.yaml': `services:
  clock: { class: src/shop, main: Clock }
  fast: { class: src/shop, main: Fast }
  slow: { class: src/shop, main: Slow }
  orders: { class: src/shop, main: Orders, arguments: ['@clock'] }
  mailer: { class: src/shop, main: Mailer, arguments: ['@clock', smtp.local] }
  worker: { class: src/shop, main: Worker, arguments: ['@slow', '@orders'] }
  quiet: { class: src/shop, main: Quiet }`,
  });
  expect(await migrate(app, ['services.yaml', '--autowire'])).toMatchObject({ status: 0 });
  expect(bodyOf(app.read('castlist.yaml'))).toBe(`roots: [src]
defaults: { scope: singleton, autowire: true }
bindings:
  clock: ./shop#Clock
  fast: ./shop#Fast
  slow: ./shop#Slow
  orders: ./shop#Orders
  mailer: { class: ./shop#Mailer, args: { host: smtp.local } }
  worker: { class: ./shop#Worker, args: { queue: '@slow' } }
  quiet: { class: ./shop#Quiet, args: { clock: '@default()' } }
`);
  expect(await migrate(app, ['services.yaml', '--check'])).toMatchObject({ status: 0, differences: [] });
});

test('decorated TypeScript in CommonJS needs no build, and the config may be JSON in another folder', async () => {
  const app = project({
    'package.json': { type: 'commonjs' },
    'src/clock.ts': `import { injectable } from 'inversify'; @injectable() export default class Clock { now() {} }`,
    'src/index.ts': `export { default as Clock } from './clock'; export * from './orders';`,
    'src/orders.ts': `import { inject, injectable } from 'inversify';
      import Clock from './clock';
      @injectable() export class Orders { constructor(@inject('clock') readonly clock: Clock, readonly spare: Clock | null = null) {} }`,
    'src/container.ts': `import { Container } from 'inversify';
      import { Clock, Orders } from './index';
      console.log('loading');
      export function create() {
        const container = new Container();
        container.bind<Clock>('clock').to(Clock);
        container.bind<Orders>('orders').to(Orders);
        container.bind<number>('port').toConstantValue(+(process.env.SHOP_PORT as string));
        return container;
      }`,
  }).link('inversify');
  const args = ['./src/container#create', '--autowire', '--out', 'config/wiring.json'];
  expect(await migrate(app, args, { SHOP_PORT: '81' })).toMatchObject({ status: 0, left: [], problems: undefined });
  expect(JSON.parse(app.read('config/wiring.json').replace(/^\/\/.*/gm, ''))).toEqual({
    roots: ['../src'],
    defaults: { autowire: true },
    bindings: {
      clock: './clock',
      orders: { class: './orders#Orders', args: { spare: '@default()' } },
      port: { value: '${int:SHOP_PORT}' },
    },
  });
});
