import 'reflect-metadata';
import {
  createAppModule,
  createClientSessionModule,
  GModelDiagramModule,
  GModelStorage,
  type LaunchOptions,
} from '@eclipse-glsp/server/node';
import { Container } from 'inversify';
import { Client, ClientActionKinds, Configuration } from './diagram';

class Diagram extends GModelDiagramModule {
  diagramType = 'boxes';
  bindSourceModelStorage = () => GModelStorage;
  bindDiagramConfiguration = () => Configuration;
}

export const client = new Client();

export const appModule = createAppModule({ consoleLog: false, fileLog: false } as LaunchOptions);
export const diagramModule = new Diagram();
export const sessionModule = createClientSessionModule({
  clientId: 'client',
  glspClient: client,
  clientActionKinds: [...new ClientActionKinds()],
});

/** One diagram session, wired by inversify as GLSP's own modules do it. */
export function createLegacy(): Container {
  const container = new Container();
  container.load(appModule, diagramModule, sessionModule);
  return container;
}
