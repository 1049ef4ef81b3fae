/** A Markdown file. */
export interface Page {
  /** From the project's root, with forward slashes. */
  path: string;
  text: string;
}

/** A heading, with the text up to the next heading of any level. */
export interface Section {
  /** The headings above it, outermost first, and then its own. */
  headings: string[];
  body: string;
}

const CODE_BLOCK = /^[ \t]*(`{3,}).*\n[^]*?^[ \t]*\1[ \t]*$/gm;
const CODE_SPAN = /`([^`]+)`/g;

const blank = (text: string): string => text.replace(/[^\n]/g, ' ');

/** Blanks fenced code. Lines keep their numbers. */
export function withoutCodeBlocks(text: string): string {
  return text.replace(CODE_BLOCK, blank);
}

/** Blanks fenced and inline code. Lines keep their numbers. */
export function withoutCode(text: string): string {
  return withoutCodeBlocks(text).replace(CODE_SPAN, blank);
}

/** Lists the inline code in a text, each piece on one line. */
export function codeSpansIn(text: string): string[] {
  return [...withoutCodeBlocks(text).matchAll(CODE_SPAN)].map(({ 1: code = '' }) =>
    code.replace(/\s+/g, ' '),
  );
}

/** Cuts a page at its headings. */
export function sectionsOf(text: string): Section[] {
  const sections: Section[] = [];
  const outline: string[] = [];
  for (const part of withoutCodeBlocks(text).split(/^(?=#{1,6} )/m)) {
    const [line, marks = '', heading = ''] = /^(#{1,6}) (.*)/.exec(part) ?? [];
    if (!line) continue;
    outline.length = marks.length - 1;
    outline.push(heading.trim());
    sections.push({ headings: outline.filter(Boolean), body: part.slice(line.length) });
  }
  return sections;
}

/** Lists the first cell of each table row. */
export function firstCellsIn(text: string): string[] {
  return [...text.matchAll(/^\|((?:\\\||[^|\n])*)\|/gm)].map(({ 1: cell = '' }) => cell);
}
