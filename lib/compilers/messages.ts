import path from 'node:path';
import type { Diagnostic, Message } from '../model/result.js';

/** MarkedDiagnostics.java starts its lines with this. */
const MARK = '@gulp-ant-javac:diagnostic ';

// javac speaks English, German, Japanese and Chinese.
const SEVERITIES = new Map<string, Diagnostic['severity']>([
  ...['error', 'fehler', 'エラー', '错误'].map((word) => [word, 'error'] as const),
  ...['warning', 'warnung', '警告'].map((word) => [word, 'warning'] as const),
  ...['note', 'info', 'hinweis', 'ノート', '注意', '注'].map((word) => [word, 'note'] as const),
]);
const KINDS = [...SEVERITIES.keys()].join('|');
const HEADINGS = [
  new RegExp(String.raw`^(?<file>\S.*?\.\w+):(?<line>\d+):(?:\d+:)* (?:(?<kind>${KINDS}): ?)?(?<text>.*)$`, 'i'),
  new RegExp(String.raw`^(?:(?<file>\S.*?\.(?:java|class)): )?(?<kind>${KINDS}): ?(?<text>.*)$`, 'i'),
];
const CARET = /^\s*\^+\s*$/;
/** javac's notes on type variables are no part of its message. */
const WHERE_CLAUSES = /\n {2}where .*:\n.*/s;
const CHATTER = /^(\d+ (errors?|warnings?|problems? \(.*\))|(NOTE: )?Picked up \w+: .*|\s*)$/;

/** Splits a compiler's output into diagnostics, marked or in javac's text format, and other lines. Only our plugin marks. */
export function parseMessages(output: string, basedir: string, hasPlugin = false): Message[] {
  // A processor may have printed without ending its line.
  const lines = (hasPlugin ? output.replaceAll(MARK, `\n${MARK}`) : output).split(/\r?\n/);
  const messages: Message[] = [];
  for (let index = 0; index < lines.length;) {
    const line = lines[index] ?? '';
    const marked = hasPlugin ? parseMarked(line) : undefined;
    const message = marked ?? (CHATTER.test(line) ? undefined : parseText(lines, index));
    if (message?.diagnostic?.file) message.diagnostic.file = path.resolve(basedir, message.diagnostic.file);
    if (message) messages.push(message);
    index += message && !marked ? message.text.split('\n').length : 1;
  }
  return messages;
}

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

function parseText(lines: readonly string[], start: number): Message {
  const first = lines[start] ?? '';
  const heading = HEADINGS.map((pattern) => pattern.exec(first)?.groups).find(Boolean);
  if (!heading) return { text: first };

  const caret = heading.line && CARET.test(lines[start + 2] ?? '') ? lines[start + 2] : undefined;
  const detailsStart = start + (caret === undefined ? 1 : 3);
  let end = detailsStart;
  while (/^\s+\S/.test(lines[end] ?? '')) end++;
  const diagnostic: Diagnostic = {
    // Old compilers name no kind for an error.
    severity: SEVERITIES.get(heading.kind?.toLowerCase() ?? '') ?? 'error',
    message: [heading.text?.replace(/^\[[a-z-]+\] /, ''), ...lines.slice(detailsStart, end)]
      .join('\n')
      .replace(WHERE_CLAUSES, ''),
  };
  if (heading.file) diagnostic.file = heading.file;
  if (heading.line) diagnostic.line = Number(heading.line);
  if (caret) diagnostic.column = caret.indexOf('^') + 1;
  return { text: lines.slice(start, end).join('\n'), diagnostic };
}
