import type { Message } from './result.js';

/** Where a build reports. The stream layer connects it to gulp. */
export interface Logger {
  debug(text: string): void;
  info(text: string): void;
  /** Information that the user asked for. */
  list(text: string): void;
  /** Says each text once per build. */
  warn(text: string): void;
  error(text: string): void;
  /** The compiler's output after a success. */
  messages(messages: readonly Message[]): void;
  /** Shows that slow work goes on, until the returned function is called. */
  progress(text: string): () => void;
}

export const counted = (amount: number, noun: string, plural = `${noun}s`): string =>
  `${amount} ${amount === 1 ? noun : plural}`;
