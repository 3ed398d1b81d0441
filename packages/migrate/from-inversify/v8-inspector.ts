import { Session, type Runtime } from 'node:inspector';

/** Node's inspector, used within this process: it opens no port. It tells what JavaScript itself has no way to ask. */

type Property = { name: string; value?: Runtime.RemoteObject };
type Properties = { result: Property[]; internalProperties?: Property[]; privateProperties?: Property[] };

const MAILBOX = Symbol.for('castlist.inspected');

/** A session within the process answers at once. */
class Inspection {
  readonly session = new Session();

  post<T>(method: string, parameters: object = {}): T {
    let answer: T | undefined;
    let failure: Error | null = null;
    this.session.post(method, parameters, (error, result) => ([failure, answer] = [error, result as T]));
    if (failure) throw failure;
    return answer!;
  }

  /** The inspector knows objects by ids of its own, and can trade them for real ones only through a global. */
  handleOf(value: object): Runtime.RemoteObject {
    Reflect.set(globalThis, MAILBOX, value);
    const expression = `globalThis[Symbol.for('${MAILBOX.description}')]`;
    return this.post<{ result: Runtime.RemoteObject }>('Runtime.evaluate', { expression }).result;
  }

  valueOf({ objectId, value }: Runtime.RemoteObject): unknown {
    if (objectId === undefined) return value;
    const found: unknown[] = [];
    const call = { functionDeclaration: 'function (it) { this.push(it); }', arguments: [{ objectId }] };
    this.post('Runtime.callFunctionOn', { ...call, objectId: this.handleOf(found).objectId });
    return found[0];
  }

  propertiesOf({ objectId }: Runtime.RemoteObject): Properties {
    return this.post('Runtime.getProperties', { objectId, ownProperties: true });
  }
}

function inspect<T>(work: (inspection: Inspection) => T): T {
  const inspection = new Inspection();
  inspection.session.connect();
  try {
    return work(inspection);
  } finally {
    inspection.session.disconnect();
    Reflect.deleteProperty(globalThis, MAILBOX);
  }
}

/** The URLs of the ES modules that have been loaded. */
export const loadedModuleUrls = (): string[] =>
  inspect((inspection) => {
    const urls: string[] = [];
    inspection.session.on('Debugger.scriptParsed', ({ params }) => params.isModule && urls.push(params.url));
    inspection.post('Debugger.enable');
    return urls;
  });

/** The variables around a function whose names `isWanted` accepts, innermost first. Globals are left out. */
export const capturedVariables = (closure: object, isWanted: (name: string) => boolean): Map<string, unknown> =>
  inspect((inspection) => {
    const variables = new Map<string, unknown>();
    const { internalProperties = [] } = inspection.propertiesOf(inspection.handleOf(closure));
    const scopes = internalProperties.find(({ name }) => name === '[[Scopes]]')?.value;
    for (const { value: scope } of scopes ? inspection.propertiesOf(scopes).result : []) {
      if (!scope?.objectId || scope.description === 'Global') continue;
      for (const { name, value } of inspection.propertiesOf(scope).result) {
        if (value && isWanted(name) && !variables.has(name)) variables.set(name, inspection.valueOf(value));
      }
    }
    return variables;
  });

/** The values of an object's `#private` fields. */
export const privateFields = (object: object): unknown[] =>
  inspect((inspection) => {
    const { privateProperties = [] } = inspection.propertiesOf(inspection.handleOf(object));
    return privateProperties.flatMap(({ value }) => (value ? [inspection.valueOf(value)] : []));
  });
