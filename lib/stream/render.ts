import type { WriteStream } from 'node:tty';
import type * as supportsColor from 'supports-color';
import type { Diagnostic, Message } from '../model/result.js';
import { loadPackage } from '../system/load-package.js';

/** The terminal's codes for red, yellow and cyan. */
const COLOURS: Record<Diagnostic['severity'], number> = { error: 31, warning: 33, note: 36 };

/**
 * Returns the compiler's messages in its own format, which editors and terminals turn into links. They are coloured if
 * `target` shows colour.
 */
export function render(messages: readonly Message[], target?: { isTTY?: boolean }): string {
  const isColoured = target !== undefined && wantsColour(target);
  return messages.map((message) => (isColoured ? coloured(message) : message.text)).join('\n');
}

/** Whether to write colour. supports-color knows FORCE_COLOR, --color and terminals, but not NO_COLOR. */
const wantsColour = ({ isTTY }: { isTTY?: boolean }): boolean =>
  !process.env.NO_COLOR &&
  loadPackage<typeof supportsColor>('supports-color').createSupportsColor({ isTTY } as WriteStream) !== false;

/** Colours a message's severity and caret. The path stays plain, or some terminals would not link it. */
function coloured({ text, diagnostic }: Message): string {
  if (!diagnostic) return text;
  const paint = (part: string): string => `\x1b[1;${COLOURS[diagnostic.severity]}m${part}\x1b[0m`;
  return text.replace(/(?<=^|: )(error|warning|Note):/, paint).replace(/(?<=^[ \t]*)\^+$/m, paint);
}
