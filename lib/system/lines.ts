/** An unfinished line is cut at this length, so that endless output without a newline cannot fill the memory. */
const MAX_LINE_LENGTH = 64 * 1024;

/** Returns a function that takes text in chunks of any size, and passes each whole line to `onLine`. */
export function lineReader(onLine: (line: string) => void): (chunk: string) => void {
  let unfinishedLine = '';
  return (chunk) => {
    const lines = (unfinishedLine + chunk).split('\n');
    unfinishedLine = (lines.pop() ?? '').slice(0, MAX_LINE_LENGTH);
    for (const line of lines) onLine(line);
  };
}
