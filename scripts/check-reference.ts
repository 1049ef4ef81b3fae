// Checks that the docs list every export, option and message, and that their relative links lead somewhere.
import { readdirSync, readFileSync } from 'node:fs';
import { rules } from '../src/eslint/index.ts';
import { findBrokenLinks } from './docs/links.ts';
import type { Page } from './docs/markdown.ts';
import { findUnexplained, messagesIn } from './docs/messages.ts';
import { findUnexported, findUnlisted } from './docs/reference.ts';
import { listExports, type Export } from './docs/surface.ts';
import { entries } from './entries.ts';

interface RuleMeta {
  schema: [{ properties: object }];
}

function read(path: string): Page {
  return { path, text: readFileSync(path, 'utf8') };
}

function readAll(folder: string, pattern: RegExp): Page[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => pattern.test(file))
    .map((file) => read(`${folder}/${file.replaceAll('\\', '/')}`));
}

/** A lint rule's options are in its schema rather than in a type. */
const lintRules = Object.entries(rules).map(([name, { meta }]): Export => ({
  specifier: 'react-keyed-cache/eslint',
  name,
  members: Object.keys((meta as unknown as RuleMeta).schema[0].properties),
  details: [],
}));

const pages = [read('README.md'), read('CHANGELOG.md'), ...readAll('docs', /\.md$/)];
const reference = pages.filter(({ path }) => /^docs\/(api.*|add-ons)\.md$/.test(path));
const exported = [...listExports(entries), ...lintRules];
const messages = readAll('src', /\.tsx?$/).flatMap(({ path, text }) =>
  messagesIn(path, text, path.startsWith('src/devtools/')),
);
const problems = [
  ...findUnlisted(exported, reference),
  ...findUnexported(exported, reference),
  ...findUnexplained(messages, read('docs/troubleshooting.md')),
  ...pages.flatMap(findBrokenLinks),
];

for (const problem of problems) console.error(problem);
console.log(
  `Checked ${exported.length} exports, ${exported.flatMap(({ members }) => members).length} members, ` +
    `${messages.length} messages and the links of ${pages.length} pages: ${problems.length} problems.`,
);
if (problems.length > 0) process.exitCode = 1;
