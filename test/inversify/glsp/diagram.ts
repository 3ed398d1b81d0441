import {
  getDefaultMapping,
  ServerLayoutKind,
  type ActionMessage,
  type DiagramConfiguration,
  type GLSPClientProxy,
  type OperationHandler,
} from '@eclipse-glsp/server/node';

export class Configuration implements DiagramConfiguration {
  shapeTypeHints = [
    { elementTypeId: 'node', repositionable: true, deletable: true, resizable: true, reparentable: false },
  ];
  edgeTypeHints = [];
  layoutKind = ServerLayoutKind.NONE;
  needsClientLayout = false;
  animatedUpdate = true;
  typeMapping = getDefaultMapping();
}

/** Keeps what the server sends. */
export class Client implements GLSPClientProxy {
  readonly messages: ActionMessage[] = [];

  process(message: ActionMessage): void {
    this.messages.push(structuredClone(message));
  }
}

export class ClientActionKinds extends Set<string> {
  constructor() {
    super(['setModel', 'updateModel', 'setDirtyState', 'setTypeHints', 'status', 'startProgress', 'endProgress']);
  }
}

// GLSP lists the classes of its handlers, and has a factory that makes one of a class. Here the config has made them.
export const classesOf = <T extends object>(handlers: T[]): (new () => T)[] =>
  handlers.map((it) => it.constructor as new () => T);

export const byClass =
  <T extends object>(handlers: T[]) =>
  (type: unknown): T =>
    handlers.find((it) => it.constructor === type)!;

export const operationTypes = (handlers: OperationHandler[]): string[] => handlers.map((it) => it.operationType);
