import path from 'node:path';
import type { Diagnostic, Message } from '../model/result.js';

/** The start of each line on which our javac plugin (MarkedDiagnostics.java) prints a diagnostic as JSON. */
const MARK = '@gulp-ant-javac:diagnostic ';

/** The severity for each word that javac uses for one, in English, German, Japanese and Chinese. */
const SEVERITIES = new Map<string, Diagnostic['severity']>([
  ...['error', 'fehler', 'エラー', '错误'].map((word) => [word, 'error'] as const),
  ...['warning', 'warnung', '警告'].map((word) => [word, 'warning'] as const),
  ...['note', 'info', 'hinweis', 'ノート', '注意', '注'].map((word) => [word, 'note'] as const),
]);
const KINDS = [...SEVERITIES.keys()].join('|');
/** The two forms of a diagnostic's first line: with a file and a line number, and without a line number. */
const HEADINGS = [
  new RegExp(String.raw`^(?<file>\S.*?\.\w+):(?<line>\d+):(?:\d+:)* (?:(?<kind>${KINDS}): ?)?(?<text>.*)$`, 'i'),
  new RegExp(String.raw`^(?:(?<file>\S.*?\.(?:java|class)): )?(?<kind>${KINDS}): ?(?<text>.*)$`, 'i'),
];
/** Matches the line that points at a column of the quoted source. */
const CARET = /^\s*\^+\s*$/;
/** Matches javac's notes on type variables, which it prints after a message but which are no part of it. */
const WHERE_CLAUSES = /\n {2}where .*:\n.*/s;
/** Matches the lines that are dropped: counts of errors and warnings, the JVM's "Picked up" notes, and blank lines. */
const IGNORED_LINE = /^(\d+ (errors?|warnings?|problems? \(.*\))|(NOTE: )?Picked up \w+: .*|\s*)$/;

/**
 * Splits a compiler's output into messages: diagnostics in javac's text format, and other lines as plain text. Marked
 * diagnostics are recognized only if `hasPlugin` is set, because only our plugin prints them.
 */
export function parseMessages(output: string, basedir: string, hasPlugin = false): Message[] {
  // Each mark is moved to a new line, because a processor may have printed something without ending its line.
  const lines = (hasPlugin ? output.replaceAll(MARK, `\n${MARK}`) : output).split(/\r?\n/);
  const messages: Message[] = [];
  for (let index = 0; index < lines.length;) {
    const line = lines[index] ?? '';
    const marked = hasPlugin ? parseMarked(line) : undefined;
    const unmarked = marked || IGNORED_LINE.test(line) ? undefined : parseText(lines, index);
    const message = marked ?? unmarked;
    if (message?.diagnostic?.file) message.diagnostic.file = path.resolve(basedir, message.diagnostic.file);
    if (message) messages.push(message);
    index += unmarked ? unmarked.text.split('\n').length : 1;
  }
  return messages;
}

/** Returns the diagnostic that our plugin printed on this line, or undefined if the line holds none. */
function parseMarked(line: string): Message | undefined {
  if (!line.startsWith(MARK)) return undefined;
  try {
    const { text, isSyntaxError, ...diagnostic } = JSON.parse(line.slice(MARK.length)) as Diagnostic & Message;
    return { text, diagnostic, isSyntaxError };
  } catch {
    // The line is cut short, because the compiler died while printing it.
    return undefined;
  }
}

/** Returns the diagnostic that begins at line `start` and may span several lines, or else that line as plain text. */
function parseText(lines: readonly string[], start: number): Message {
  const first = lines[start] ?? '';
  const heading = HEADINGS.map((pattern) => pattern.exec(first)?.groups).find(Boolean);
  if (!heading) return { text: first };

  // A heading with a line number may be followed by the line of source and a caret, and then by indented details.
  const caret = heading.line && CARET.test(lines[start + 2] ?? '') ? lines[start + 2] : undefined;
  const detailsStart = start + (caret === undefined ? 1 : 3);
  let end = detailsStart;
  while (/^\s+\S/.test(lines[end] ?? '')) end++;
  const textLines = [heading.text?.replace(/^\[[a-z-]+\] /, ''), ...lines.slice(detailsStart, end)];
  // Old compilers print no severity for an error.
  const severity = SEVERITIES.get(heading.kind?.toLowerCase() ?? '') ?? 'error';
  const diagnostic: Diagnostic = { severity, message: textLines.join('\n').replace(WHERE_CLAUSES, '') };
  if (heading.file) diagnostic.file = heading.file;
  if (heading.line) diagnostic.line = Number(heading.line);
  if (caret) diagnostic.column = caret.indexOf('^') + 1;
  return { text: lines.slice(start, end).join('\n'), diagnostic };
}
