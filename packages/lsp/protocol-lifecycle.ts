import {
  createConnection,
  ErrorCodes,
  Message,
  StreamMessageReader,
  StreamMessageWriter,
  type Connection,
  type ResponseMessage,
} from 'vscode-languageserver/node';

/** The error for a request that the protocol does not allow in each state of the server. */
const REFUSALS = {
  new: { code: ErrorCodes.ServerNotInitialized, message: 'The server has not been initialized.' },
  running: { code: ErrorCodes.InvalidRequest, message: 'The server is initialized already.' },
  closed: { code: ErrorCodes.InvalidRequest, message: 'The server has been shut down.' },
};

/**
 * A connection on standard input and output that keeps to the protocol's lifecycle, which the library leaves to the
 * server: before `initialize` and after `shutdown`, requests are refused, and notifications other than `exit` dropped.
 */
export function connect(): Connection {
  const writer = new StreamMessageWriter(process.stdout);
  let state: keyof typeof REFUSALS = 'new';
  // An editor that crashes sends no `exit`.
  process.stdin.once('end', () => process.exit(state === 'closed' ? 0 : 1));
  return createConnection(new StreamMessageReader(process.stdin), writer, {
    messageStrategy: {
      handleMessage(message, next) {
        if (Message.isNotification(message) && state !== 'running' && message.method !== 'exit') return;
        if (!Message.isRequest(message)) return next(message);
        if (state !== (message.method === 'initialize' ? 'new' : 'running'))
          return writer.write({ jsonrpc: '2.0', id: message.id, error: REFUSALS[state] } as ResponseMessage);
        state = message.method === 'shutdown' ? 'closed' : 'running';
        return next(message);
      },
    },
  });
}
