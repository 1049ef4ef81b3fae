import { cacheReadsOf, choicesOf, trackImports, type CacheRead } from './calls';
import { missingFrom, type File } from './missing';
import { findVariable, type Node, type Source } from './syntax';
import type { Use } from './uses';

/** An ESLint rule, described with no help from ESLint's types. */
export interface Rule {
  meta: {
    type: 'problem';
    fixable: 'code';
    hasSuggestions: true;
    messages: Record<string, string>;
  };
  create(context: unknown): Record<string, (node: unknown) => void>;
}

interface Edit {
  range: [start: number, end: number];
  text: string;
}

interface Context {
  sourceCode: Source;
  options: [{ ignore?: string[]; modules?: string[] }?];
  report(problem: object): void;
}

const listOfNames = { type: 'array', items: { type: 'string' } };

const meta = {
  type: 'problem',
  fixable: 'code',
  hasSuggestions: true,
  docs: { description: 'Require a key or deps to list everything that the function reads' },
  schema: [
    {
      type: 'object',
      properties: { ignore: listOfNames, modules: listOfNames },
      additionalProperties: false,
    },
  ],
  messages: {
    key:
      'This key leaves out {{names}}, which its function reads, so a change would show the old ' +
      'value. Add what is missing to the key.',
    deps:
      'These deps leave out {{names}}, which their function reads, so a change would show the old ' +
      'value. Add what is missing to the deps.',
    add: 'Add {{names}}.',
  },
} as const;

/** Whether a variable can be named in `list`: it is declared by then, and not shadowed. */
function isAvailable(source: Source, list: Node, { variable }: Use): boolean {
  const { node, type } = variable.defs[0]!;
  const isDeclared = type !== 'Variable' || node.range[1] <= list.range[0];
  return isDeclared && findVariable(source, list, variable.name) === variable;
}

/** Whether more deps would become arguments of the function, which receives its deps. */
function wouldTakeMore({ params }: Node, { elements }: Node): boolean {
  const given = elements!.filter((element) => element?.type !== 'SpreadElement');
  return params!.length > given.length || params!.at(-1)?.type === 'RestElement';
}

/** The edit that appends what is missing, where that can be done in place. */
function editFor(source: Source, read: CacheRead, list: Node, missing: Use[]): Edit | undefined {
  if (!missing.every((use) => isAvailable(source, list, use))) return undefined;
  const added = missing.map(({ text }) => text).join(', ');
  if (typeof list.value === 'string' || list.type === 'TemplateLiteral') {
    return { range: list.range, text: `[${source.getText(list)}, ${added}]` };
  }
  if (list.type !== 'ArrayExpression') return undefined;
  if (read.kind === 'deps' && wouldTakeMore(read.fn, list)) return undefined;

  // After the last token, which may be a parenthesis or a comma, and before any comment.
  const last = source.getLastToken(list, 1);
  const text = last.value === '[' ? added : last.value === ',' ? ` ${added},` : `, ${added}`;
  return { range: [last.range[1], last.range[1]], text };
}

function check(context: Context, file: File, read: CacheRead): void {
  for (const choice of choicesOf(read.list)) {
    const missing = missingFrom(file, read, choice);
    if (!missing.length) continue;
    const data = { names: missing.map(({ text }) => `'${text}'`).join(', ') };
    const edit = editFor(file.source, read, choice.list, missing);
    const fix = edit && (() => edit);
    // The `api` of `api.load()` may be a client, which a key cannot hold: its author must decide.
    const isSafe = read.kind === 'deps' || missing.every(({ role }) => role === 'value');
    const remedy = isSafe ? { fix } : { suggest: fix && [{ messageId: 'add', data, fix }] };
    context.report({ node: choice.list, messageId: read.kind, data, ...remedy });
  }
}

/** Reports a key or deps that leave out a prop, a state or a local that their function reads. */
export const completeKeys: Rule = {
  meta,
  create(given) {
    const context = given as Context;
    const { sourceCode: source, options } = context;
    const { ignore = [], modules = [] } = options[0] ?? {};
    const exportOf = trackImports(source, ['react-keyed-cache', ...modules]);
    const file: File = { source, exportOf, ignored: ignore };
    return {
      CallExpression(node) {
        const hook = exportOf(node as Node);
        if (!hook) return;
        for (const read of cacheReadsOf(source, node as Node, hook)) check(context, file, read);
      },
    };
  },
};
