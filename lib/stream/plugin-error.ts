import type PluginError from 'plugin-error';
import type { Diagnostic } from '../model/result.js';
import { loadPackage } from '../system/load-package.js';

/** The PluginError with which every failure is reported. */
export interface JavacError extends Error {
  /** The plugin's name, as gulp prints it. */
  plugin: string;
  /** The compiler's messages, each with its place. For another fault, there is one with the error's own text. */
  diagnostics: Diagnostic[];
}

interface Details {
  diagnostics?: Diagnostic[];
  /** What gulp prints, when that is more than the message. */
  shown?: string;
  cause?: unknown;
}

const NAME = 'gulp-ant-javac';

/** Whether a thrown value is one of this plugin's own errors, whose message says all there is to say. */
export const isJavacError = (error: unknown): error is JavacError =>
  error instanceof Error && 'plugin' in error && error.plugin === NAME;

/** Returns a PluginError that prints well both under gulp and in plain Node. */
export function pluginError(message: string, { diagnostics = [], shown = message, cause }: Details = {}): JavacError {
  const Constructor = loadPackage<typeof PluginError>('plugin-error');
  const error = Object.assign(new Constructor(NAME, message, { showProperties: false }), { diagnostics });
  const hidden = (value: unknown): PropertyDescriptor => ({
    value,
    writable: true,
    configurable: true,
    enumerable: false,
  });
  return Object.defineProperties(error, {
    // PluginError's own toString uses colour whatever NO_COLOR says.
    toString: hidden(() => `Error in plugin "${NAME}"\n${shown}`),
    // Outside gulp, Node prints the stack, which a PluginError made from a string lacks.
    stack: hidden(`Error in plugin "${NAME}"\n${message}`),
    __safety: hidden(undefined),
    cause: hidden(cause),
  });
}
