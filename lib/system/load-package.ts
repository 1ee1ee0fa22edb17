import { createRequire } from 'node:module';

/** Loads a dependency at the moment it is needed, to keep start-up light. Unlike import(), it does not wait. */
export const loadPackage = <Exports>(name: string): Exports => createRequire(import.meta.filename)(name) as Exports;
