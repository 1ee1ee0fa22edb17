/** One message of the compiler. */
export interface Diagnostic {
  severity: 'error' | 'warning' | 'note';
  message: string;
  /** Absolute path of the source. */
  file?: string;
  /** Counted from 1. */
  line?: number;
  /** Counted from 1; a tab is one column. */
  column?: number;
  /** javac's key for the message, such as `compiler.err.cant.resolve`. */
  code?: string;
}

/** What a build did. All paths are absolute. */
export interface Result {
  /** Something was compiled, restored or generated anew, successfully. */
  updated: boolean;
  failed: boolean;
  /** The sources that were compiled, each once. Those that processors generated are not listed. */
  compiled: string[];
  /** The sources whose outputs came from the build cache. None of them is in `compiled`. */
  restored: string[];
  /** The files that were written, also those that got the same bytes again. */
  written: string[];
  /** The written files that did not exist before. */
  added: string[];
  /** The written files that had other bytes before. */
  changed: string[];
  /** The outputs that were deleted. */
  removed: string[];
  diagnostics: Diagnostic[];
}

/** A piece of the compiler's output as it was printed, with its meaning when it has one. */
export interface Message {
  text: string;
  diagnostic?: Diagnostic;
  /** The parser reported it, so it depends on no other source. */
  isSyntaxError?: boolean;
}

export const isError = (message: Message): boolean => message.diagnostic?.severity === 'error';

/** An error that the build itself found, in the compiler's format. */
export function errorMessage(message: string, place: Pick<Diagnostic, 'file' | 'line'> = {}): Message {
  const prefix = [place.file, place.line].filter((part) => part !== undefined).join(':');
  return { text: `${prefix && `${prefix}: `}error: ${message}`, diagnostic: { severity: 'error', message, ...place } };
}

export const isFromProcessor = (diagnostic: Diagnostic | undefined): boolean =>
  diagnostic?.code?.endsWith('.proc.messager') ?? false;

/** The message, with `replace` applied to each text that can hold a path. */
export function mapMessage({ text, diagnostic, isSyntaxError }: Message, replace: (text: string) => string): Message {
  const file = diagnostic?.file;
  return {
    text: replace(text),
    diagnostic: diagnostic && {
      ...diagnostic,
      message: replace(diagnostic.message),
      ...(file && { file: replace(file) }),
    },
    isSyntaxError,
  };
}
