import { painter } from '../terminal.js';
import { writeOut } from '../write-file.js';
import type { StartProfile } from './start-profile.js';
import { timingsText } from './timings-text.js';
import { traceOf } from './trace-events.js';

/** The flags of `run` that ask where the start went. */
export interface TimingFlags {
  timings?: boolean;
  trace?: string;
}

export function reportStart(profile: StartProfile, { timings, trace }: TimingFlags): void {
  if (timings) console.error(`${timingsText(profile, painter(process.stderr))}\n`);
  if (trace !== undefined) writeOut(trace, `${JSON.stringify(traceOf(profile))}\n`);
}
