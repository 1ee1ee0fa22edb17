import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { listFiles, REPOSITORY } from './support/project.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'examples/README.md',
  ...listFiles(path.join(REPOSITORY, 'docs')).map((name) => `docs/${name}`),
];

const withoutCode = (file) => fs.readFileSync(file, 'utf8').replace(/^```[^]*?^```/gm, '');
const anchorsOf = (file) =>
  [...withoutCode(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('each link in the manual leads to a file, and to a heading in it', () => {
  const links = PAGES.flatMap((page) =>
    [...withoutCode(path.join(REPOSITORY, page)).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)].map(
      ([link, name, anchor]) => ({
        text: `${page}: ${link}`,
        file: path.join(REPOSITORY, name ? path.join(path.dirname(page), name) : page),
        anchor,
      }),
    ),
  );
  const isBroken = ({ file, anchor }) => !fs.existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  expect(links.length).toBeGreaterThan(50);
  expect(links.filter(isBroken).map(({ text }) => text)).toEqual([]);
});

test('the README names every page', () => {
  const readme = fs.readFileSync(path.join(REPOSITORY, 'README.md'), 'utf8');
  expect(PAGES.slice(1).filter((page) => !readme.includes(`](${page})`))).toEqual([]);
});
