export type { Vet } from '../../project/poll.js';
