// What an editor shows for a wrong call: which text it underlines, and what it says.
import { resolve } from 'node:path';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';

const PRELUDE = `
import { cached, cachedPages, useCache, useCacheAll, useCacheAllState, useCachePages,
  useCachePagesState, useCacheState } from 'react-keyed-cache';
declare const id: number;
declare const maybeId: number | undefined;
declare const fetchTodo: (id: number) => Promise<{ title: string }>;
const getTodo = cached('todo', fetchTodo);
const getFeed = cachedPages('feed', async (_, id: number) => [id], { first: 0, next: () => 1 });
`;

const NOT_A_LIST = /'number' is not assignable to .*readonly \[id: number\]/;
const UNDEFINED = /'number \| undefined' is not assignable to type 'number'/;
const UNKNOWN = /'staleTime' does not exist in type/;

// The marks « and » surround the text that must be underlined.
const cases: Array<[call: string, message: RegExp]> = [
  ...['useCache', 'useCacheState'].flatMap((hook): typeof cases => [
    [`${hook}(getTodo, «id»)`, NOT_A_LIST],
    [`${hook}(getTodo, [«maybeId»])`, UNDEFINED],
    [`${hook}(getTodo, [«'1'»])`, /'string' is not assignable to type 'number'/],
    [`${hook}(getTodo, «maybeId && [maybeId]»)`, /'undefined' is not assignable/],
    [`${hook}(getTodo, [id], { «staleTime»: 0 })`, UNKNOWN],
    [`${hook}(getTodo, [id], { select: (todo) => todo.title, «staleTime»: 0 })`, UNKNOWN],
    [`${hook}(getTodo, [id], { «ttl»: '1s' })`, /'string' is not assignable to type 'number'/],
    [`${hook}(getTodo, [id], { «placeholder»: 1 })`, /'number' is not assignable/],
    [`${hook}(fetchTodo, «id»)`, /'number' is not assignable to .*DepsFor<\[id: number\]>/],
    [`${hook}(fetchTodo, [«maybeId»])`, UNDEFINED],
    [`${hook}(() => fetchTodo(id), [id], { «staleTime»: 0 })`, UNKNOWN],
    [`${hook}(['todo', id], «fetchTodo»)`, /'LoadContext' is not assignable to type 'number'/],
    [`${hook}(['todo', id], «fetchTodo(id)»)`, /'Promise<.*is not assignable to .*Loader/],
    [
      `${hook}('todo', ({ key }) => fetchTodo(key.length), { select: (todo) => todo.title, «staleTime»: 0 })`,
      UNKNOWN,
    ],
    [`${hook}(«id», () => fetchTodo(id))`, /'number' is not assignable/],
  ]),
  ...['useCachePages', 'useCachePagesState'].flatMap((hook): typeof cases => [
    [`${hook}(getFeed, «id»)`, NOT_A_LIST],
    [`${hook}(getFeed, [«maybeId»], { ttl: 1 })`, UNDEFINED],
    [`${hook}(getFeed, [id], { «staleTime»: 0 })`, UNKNOWN],
    [`${hook}(«getTodo», [id])`, /not assignable to .*CachedPages/],
    [`${hook}('feed', () => [1], { first: 0, next: () => 1, «staleTime»: 0 })`, UNKNOWN],
    [`${hook}('feed', () => [1], «{ first: 0 }»)`, /'next' is missing/],
  ]),
  ...['useCacheAll', 'useCacheAllState'].map((hook): (typeof cases)[number] => [
    `${hook}([[getTodo, [id]], [getTodo, «[maybeId]»]])`,
    UNDEFINED,
  ]),
];

const errorsByLine: Array<Array<{ marked: string; message: string }>> = [];

beforeAll(() => {
  const calls = cases.map(([call]) => `${call.replace(/[«»]/g, '')};`);
  const text = PRELUDE + calls.join('\n');
  const path = resolve('test/project/wrong-calls.ts');
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, resolve('.'));
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (resolve(name) === path ? text : readFile(name));
  const program = ts.createProgram([path], { ...options, types: [] }, host);
  const file = program.getSourceFile(path)!;

  for (const { start, length, messageText } of program.getSemanticDiagnostics(file)) {
    const { line, character } = file.getLineAndCharacterOfPosition(start!);
    const index = line - (PRELUDE.split('\n').length - 1);
    const message = ts.flattenDiagnosticMessageText(messageText, '\n');
    if (index < 0) throw new Error(message);
    const [call, end] = [calls[index]!, character + length!];
    const marked = `${call.slice(0, character)}«${call.slice(character, end)}»${call.slice(end, -1)}`;
    (errorsByLine[index] ??= []).push({ marked, message });
  }
});

test.each(cases.map(([call, message], index) => [call, message, index] as const))(
  '%s',
  (marked, message, index) => {
    expect(errorsByLine[index]).toEqual([{ marked, message: expect.stringMatching(message) }]);
  },
);
