import { createRequire } from 'node:module';

/** Loads a dependency when it is first needed, to keep start-up fast. Unlike import(), this is synchronous. */
export const loadPackage = <Exports>(name: string): Exports => createRequire(import.meta.filename)(name) as Exports;
