import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { sectionsOf, withoutCode, type Page } from './markdown.ts';

/** Finds the target in `[text](target)`, `[name]: target`, `href="target"` and `src="target"`. */
const LINK = /(?:\]\(|^\[[^\]\n]+\]: +|\b(?:href|src)=")([^\s)"]+)/gm;

/** Lists the anchors that GitHub gives a page's headings. A repeated one gets a number. */
function anchorsOf(text: string): Set<string> {
  const anchors = new Set<string>();
  for (const { headings } of sectionsOf(text)) {
    const slug = headings
      .at(-1)!
      .replace(/\]\([^)]*\)/g, '')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    let anchor = slug;
    for (let count = 1; anchors.has(anchor); count++) anchor = `${slug}-${count}`;
    anchors.add(anchor);
  }
  return anchors;
}

function faultOf(page: Page, target: string): string | undefined {
  if (/^([a-z]+:|\/\/)/i.test(target)) return;
  const [path, anchor] = decodeURIComponent(target).split('#');
  const file = path && resolve(dirname(page.path), path);
  if (file && !existsSync(file)) return 'leads to no file';
  if (!anchor || (file && !file.endsWith('.md'))) return;
  const text = file ? readFileSync(file, 'utf8') : page.text;
  return anchorsOf(text).has(anchor) ? undefined : 'leads to no heading';
}

/** Describes each relative link of a page that leads to no file, or to no heading in it. */
export function findBrokenLinks(page: Page): string[] {
  const text = withoutCode(page.text);
  return [...text.matchAll(LINK)].flatMap(({ index, 1: target = '' }) => {
    const fault = faultOf(page, target);
    const line = text.slice(0, index).split('\n').length;
    return fault ? [`${page.path}:${line}: ${target} ${fault}`] : [];
  });
}
