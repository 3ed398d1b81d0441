export type { StubLoader as HollowLoader } from '../stubs/stub-loader.js';
