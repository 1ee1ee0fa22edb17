import type { Message } from './result.js';

/** Where a build reports. The stream layer connects it to gulp. */
export interface Logger {
  debug(text: string): void;
  info(text: string): void;
  /** Logs information that the user asked for. */
  list(text: string): void;
  /** Logs a warning. Each text is logged only once in a build. */
  warn(text: string): void;
  error(text: string): void;
  /** Logs the compiler's output after a success. */
  messages(messages: readonly Message[]): void;
  /** Shows that slow work goes on, until the returned function is called. */
  progress(text: string): () => void;
}

/** Returns an amount with its noun, such as "1 source" or "2 sources". */
export const counted = (amount: number, noun: string, plural = `${noun}s`): string =>
  `${amount} ${amount === 1 ? noun : plural}`;
