import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

/** An ESLint rule against circles of imports. Unlike import-x/no-cycle, it counts imports of types too. */
export const noImportCircle = {
  create: (context) => ({
    Program(node) {
      // Breadth first, so that the shortest circle is shown.
      const routes = new Map([[context.filename, [context.filename]]]);
      for (const [file, route] of routes) {
        for (const next of importsOf(file, file === context.filename ? context.sourceCode.text : undefined)) {
          const names = () => [...route, next].map((step) => path.relative(context.cwd, step));
          if (next === context.filename)
            return context.report({ node, message: `Import circle: ${names().join(' -> ')}` });
          if (!routes.has(next)) routes.set(next, [...route, next]);
        }
      }
    },
  }),
};

const importsOf = (file, text = fs.readFileSync(file, 'utf8')) =>
  ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => path.resolve(path.dirname(file), fileName.replace(/\.js$/, '.ts')))
    .filter((imported) => fs.existsSync(imported));
