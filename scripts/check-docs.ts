// Type checks every `ts` and `tsx` code block in README.md and docs/, each as a module of its own.
// One that begins with a path, as in `// app/page.tsx`, can be imported by the others of its page.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { findIncompleteKeys } from './lint-sample.ts';

interface Sample {
  page: string;
  /** The line of the page on which the code starts. */
  line: number;
  language: string;
  code: string;
}

function samplesIn(page: string): Sample[] {
  const text = readFileSync(page, 'utf8');
  const blocks = text.matchAll(/^[ \t]*(`{3,})(\w*).*\n([^]*?)^[ \t]*\1[ \t]*$/gm);
  return [...blocks]
    .map(({ index, 2: language = '', 3: code = '' }) => ({
      page,
      line: text.slice(0, index).split('\n').length + 1,
      language: language === 'typescript' ? 'ts' : language,
      code,
    }))
    .filter(({ language }) => language === 'ts' || language === 'tsx');
}

function fileOf({ page, line, language, code }: Sample): string {
  const path = /^\/\/ ((?:app|src)\/\S+\.tsx?)\n/.exec(code)?.[1];
  return path ? resolve(`${page}.files`, path) : resolve(`${page}.${line}.${language}`);
}

/** Compiles the samples from memory with the project's options, beside its ambient declarations. */
function compile(samples: Map<string, Sample>): readonly ts.Diagnostic[] {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const project = ts.parseJsonConfigFileContent(config, ts.sys, resolve('.'));
  const options = { ...project.options, moduleDetection: ts.ModuleDetectionKind.Force };
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => samples.get(file)?.code ?? ts.sys.readFile(file);
  host.fileExists = (file) => samples.has(file) || ts.sys.fileExists(file);
  host.directoryExists = (path) => path.includes('.md.files') || ts.sys.directoryExists(path);
  const ambient = project.fileNames.filter((file) => file.endsWith('.d.ts'));
  return ts.getPreEmitDiagnostics(ts.createProgram([...samples.keys(), ...ambient], options, host));
}

function locate({ file, start = 0 }: ts.Diagnostic, samples: Map<string, Sample>): string {
  if (!file) return 'tsconfig.json';
  const { page, line } = samples.get(file.fileName) ?? { page: file.fileName, line: 1 };
  return `${page}:${line + file.getLineAndCharacterOfPosition(start).line}`;
}

const docs = readdirSync('docs', { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.md'))
  // test/native checks this page's samples, since React Native's types are installed only there.
  .filter((file) => file !== 'react-native.md')
  .map((file) => join('docs', file));
const samples = new Map<string, Sample>();
for (const sample of ['README.md', ...docs].flatMap(samplesIn)) {
  const file = fileOf(sample);
  // A tutorial may show a later version of a file, which is checked beside the first.
  samples.set(samples.has(file) ? `${file}.${sample.line}.${sample.language}` : file, sample);
}
const errors = compile(samples);

for (const error of errors) {
  const message = ts.flattenDiagnosticMessageText(error.messageText, '\n');
  console.error(`${locate(error, samples)}: ${message}`);
}
for (const { page, line, language, code } of samples.values()) {
  for (const problem of findIncompleteKeys(code, language)) {
    console.error(`${page}:${line + problem.line - 1}: ${problem.message}`);
    process.exitCode = 1;
  }
}
console.log(`Checked ${samples.size} samples: ${errors.length} type errors.`);
if (errors.length > 0 || samples.size === 0) process.exitCode = 1;
