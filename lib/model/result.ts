/** An error, warning or note from the compiler. */
export interface Diagnostic {
  severity: 'error' | 'warning' | 'note';
  message: string;
  /** The absolute path of the source that the message is about. */
  file?: string;
  /** The line in `file`, counted from 1. */
  line?: number;
  /** The column in that line, counted from 1. A tab counts as one column. */
  column?: number;
  /** javac's key for the message, such as `compiler.err.cant.resolve`. */
  code?: string;
}

/** What a build did. All paths are absolute. */
export interface Result {
  /** Whether the build succeeded, and compiled, restored or regenerated something. */
  updated: boolean;
  /** Whether compiling failed. */
  failed: boolean;
  /** The sources that were compiled, each once. Those that processors generated are not listed. */
  compiled: string[];
  /** The sources whose outputs came from the build cache. None of them is in `compiled`. */
  restored: string[];
  /** The files that were written, including those that got the same bytes again. */
  written: string[];
  /** The written files that did not exist before. */
  added: string[];
  /**
   * The written files that had other bytes before. A build by timestamps compares only the classes in the stale
   * sources' class folders, and lists any other rewritten file here whatever its bytes.
   */
  changed: string[];
  /** The outputs that were deleted. */
  removed: string[];
  /** The compiler's errors, warnings and notes. */
  diagnostics: Diagnostic[];
}

/** What `update()` did to bring the running program in line with its classpath. */
export type Update = 'started' | 'swapped' | 'restarted' | 'unchanged';

/** A piece of the compiler's output as it was printed, with its meaning when it has one. */
export interface Message {
  text: string;
  diagnostic?: Diagnostic;
  /** Whether the parser reported it. Such an error depends on no other source. */
  isSyntaxError?: boolean;
}

/** Whether a message is an error, as opposed to a warning, a note or plain text. */
export const isError = (message: Message): boolean => message.diagnostic?.severity === 'error';

/** Returns a message in the compiler's format for an error that the build itself found. */
export function errorMessage(message: string, location: Pick<Diagnostic, 'file' | 'line'> = {}): Message {
  const prefix = [location.file, location.line].filter((part) => part !== undefined).join(':');
  return {
    text: `${prefix && `${prefix}: `}error: ${message}`,
    diagnostic: { severity: 'error', message, ...location },
  };
}

/** Returns a message in the compiler's format for a warning of the build itself. */
export const warningMessage = (message: string): Message => ({
  text: `warning: ${message}`,
  diagnostic: { severity: 'warning', message },
});

/** Whether an annotation processor reported a diagnostic, through its `Messager`. */
export const isFromProcessor = (diagnostic: Diagnostic | undefined): boolean =>
  diagnostic?.code?.endsWith('.proc.messager') ?? false;

/** Returns the message with `replace` applied to each text that can hold a path. */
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
