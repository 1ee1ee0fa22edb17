import { readFileSync } from 'node:fs';
import type sax from 'sax';
import { loadPackage } from '../system/load-package.js';
import { decode } from '../system/text.js';

/** What a pom says of its place among other poms, as it is written, with its expressions still in it. */
export interface PomOutline {
  readonly artifactId: string | undefined;
  /** The artifact id of its parent, and the path at which to look for that. */
  readonly parent: string | undefined;
  readonly parentPath: string | undefined;
  /** Its modules, with those of every profile. */
  readonly modules: readonly string[];
  /** Every value that it or one of its profiles gives to each property. */
  readonly properties: ReadonlyMap<string, readonly string[]>;
}

/** Matches the path of an element of the project or of a profile, and captures what lies below those. */
const BELOW_PROJECT = /^project\/(?:profiles\/profile\/)?(.*)$/;
const DECLARED_ENCODING = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/;

/** Reads a pom as XML. A broken one gives what can be read of it, as it must reach Maven, which says what is wrong. */
export function readPomOutline(pom: string): PomOutline {
  const texts = textsByPath(readXml(pom));
  const modules: string[] = [];
  const properties = new Map<string, string[]>();
  for (const [elementPath, text] of texts) {
    const [list, name] = BELOW_PROJECT.exec(elementPath)?.[1]?.split('/') ?? [];
    if (name === undefined) continue;
    if ((list === 'modules' || list === 'subprojects') && text !== '') modules.push(text);
    if (list === 'properties') properties.set(name, [...(properties.get(name) ?? []), text]);
  }
  const textAt = (wanted: string): string | undefined => texts.find(([elementPath]) => elementPath === wanted)?.[1];
  return {
    artifactId: textAt('project/artifactId'),
    parent: textAt('project/parent/artifactId'),
    parentPath: textAt('project/parent/relativePath'),
    modules,
    properties,
  };
}

/** Whether a pom may have a path to its parent. This spares most builds the parser, which is slow in a new process. */
export const mayHaveParentPath = (pom: string): boolean => /<relativePath\s*>\s*(?!<\/)\S/.test(readXml(pom));

function readXml(file: string): string {
  const bytes = readFileSync(file);
  return decode(bytes, DECLARED_ENCODING.exec(bytes.toString('latin1', 0, 200))?.[1]);
}

/** Returns the text of each element, with the names that lead to it, such as `project/modules/module`. */
function textsByPath(xml: string): [elementPath: string, text: string][] {
  const parser = loadPackage<typeof sax>('sax').parser(true, { position: false });
  const texts: [string, string][] = [];
  const names: string[] = [];
  let text = '';
  parser.onerror = (): void => {
    parser.resume();
  };
  parser.onopentag = ({ name }): void => {
    names.push(name);
    text = '';
  };
  parser.ontext = (part): void => {
    text += part;
  };
  parser.oncdata = parser.ontext;
  parser.onclosetag = (): void => {
    texts.push([names.join('/'), text.trim()]);
    names.pop();
    text = '';
  };
  parser.write(xml);
  return texts;
}
