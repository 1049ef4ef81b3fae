// How the reference lists something, so that a mention elsewhere does not count:
//
//   - An export is in a heading or begins a table row. A type may be in a sentence that begins with
//     "Type:" or "Types:" instead.
//   - Each member of a type begins a table row in the section that lists the type.
//   - The exports of an add-on are under a heading that holds its import path.

import { codeSpansIn, firstCellsIn, sectionsOf, type Page, type Section } from './markdown.ts';
import type { Export } from './surface.ts';

const MAIN_ENTRY = 'react-keyed-cache';

/** Returns the name that each piece of code begins with: `key` for `.key(...args)`. */
function namesIn(texts: string[]): string[] {
  return texts.flatMap(codeSpansIn).flatMap((code) => /[\w$-]+/.exec(code) ?? []);
}

function entryOf({ headings }: Section): string {
  const paths = headings.flatMap(codeSpansIn).filter((code) => code.startsWith(`${MAIN_ENTRY}/`));
  return paths.at(-1) ?? MAIN_ENTRY;
}

function typesNamedIn({ body }: Section): string[] {
  const sentences = body.match(/\bTypes?:(`[^`]*`|[^.`])*/g) ?? [];
  return namesIn(sentences).filter((name) => /^[A-Z]/.test(name));
}

function lists(section: Section, { name }: Export): boolean {
  const names = namesIn([section.headings.at(-1)!, ...firstCellsIn(section.body)]);
  return [...names, ...typesNamedIn(section)].includes(name);
}

function omittedFrom({ headings, body }: Section, { members, details }: Export): string[] {
  const rows = namesIn(firstCellsIn(body));
  const words = codeSpansIn(headings.at(-1) + body).flatMap((code) => code.split(/[^\w$-]+/));
  return [
    ...members.filter((member) => !rows.includes(member)),
    ...details.filter((detail) => !words.includes(detail)),
  ];
}

/** Describes each export, option, prop and field that the reference leaves out. */
export function findUnlisted(exports: Export[], pages: Page[]): string[] {
  const sections = pages.flatMap(({ text }) => sectionsOf(text));
  return exports.flatMap((item) => {
    const [omitted] = sections
      .filter((section) => entryOf(section) === item.specifier && lists(section, item))
      .map((section) => omittedFrom(section, item))
      .sort((a, b) => a.length - b.length);
    const subject = `${item.name} of ${item.specifier}`;
    return omitted
      ? omitted.map((name) => `The reference leaves "${name}" out of the section on ${subject}`)
      : [`The reference leaves out ${subject}`];
  });
}

/** Describes each type that the reference names and its entry does not export, as after a renaming. */
export function findUnexported(exports: Export[], pages: Page[]): string[] {
  const known = new Set(exports.map(({ name, specifier }) => `${name} of ${specifier}`));
  return pages
    .flatMap(({ text }) => sectionsOf(text))
    .flatMap((section) => typesNamedIn(section).map((name) => `${name} of ${entryOf(section)}`))
    .filter((subject) => !known.has(subject))
    .map((subject) => `The reference lists ${subject}, which is not exported`);
}
