// Many messages are put together far from the `throw` that uses them. So any text of two words or more
// in the source counts as a message, unless `isExempt` says why not.

import ts from 'typescript';
import { codeSpansIn, type Page } from './markdown.ts';

/** The text of a message, cut at each value that is filled in. */
export interface Message {
  place: string;
  pieces: string[];
}

/** Declarations whose text is no message: hints that end a listed warning, and a rule's description. */
const NOT_MESSAGES = ['adviceFor', 'ADVICE', 'description'];

/** Stands for a value that is filled in. */
const GAP = '\0';

function isExempt(node: ts.Node): boolean {
  const { parent } = node;
  if (!parent) return false;
  // The hint that a development build adds. The page gives the text that both builds print.
  if (ts.isConditionalExpression(parent) && parent.whenTrue === node) {
    return parent.condition.getText() === "process.env.NODE_ENV !== 'production'";
  }
  // A directive such as 'use client', or a list of words.
  if (ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression)) return true;
  if (ts.isPropertyAccessExpression(node) && node.name.text === 'split') return true;
  return NOT_MESSAGES.includes((node as ts.NamedDeclaration).name?.getText() ?? '');
}

/** Whether a node makes an error or writes to the console. */
function isPrinting(node: ts.Node): boolean {
  const isCall = ts.isNewExpression(node) || ts.isCallExpression(node);
  return isCall && /Error$|^console\.|^warnOnce$/.test(node.expression.getText());
}

/** Returns the text of a string, a template or a sum of them. Other parts go to `onGap`. */
function textOf(node: ts.Node, onGap: (node: ts.Node) => void): string {
  if (ts.isStringLiteralLike(node)) return node.text.replace(/{{\w+}}/g, GAP);
  if (ts.isTemplateExpression(node)) {
    const spans = node.templateSpans.map(
      (span) => textOf(span.expression, onGap) + span.literal.text,
    );
    return node.head.text + spans.join('');
  }
  if (isSum(node)) return textOf(node.left, onGap) + textOf(node.right, onGap);
  onGap(node);
  return GAP;
}

function isSum(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
}

/** Lists the messages in a source file. In a file of interface text, only what is printed counts. */
export function messagesIn(path: string, code: string, hasInterfaceText: boolean): Message[] {
  const file = ts.createSourceFile(path, code, ts.ScriptTarget.Latest, true);
  const messages: Message[] = [];

  function visit(node: ts.Node): void {
    if (isExempt(node)) return;
    if (!ts.isStringLiteralLike(node) && !ts.isTemplateExpression(node) && !isSum(node)) {
      return ts.forEachChild(node, visit);
    }
    const text = textOf(node, visit);
    if (text.split(' ').filter((word) => /[a-z]/i.test(word)).length < 2) return;
    if (hasInterfaceText && !ts.findAncestor(node, isPrinting)) return;
    const { line } = file.getLineAndCharacterOfPosition(node.getStart());
    const pieces = text.replace(/^[\0\s]+|[\0\s.]+$/g, '').split(GAP);
    messages.push({ place: `${path}:${line + 1}`, pieces });
  }

  visit(file);
  return messages;
}

function quotes(code: string, { pieces }: Message): boolean {
  let position = 0;
  return pieces.every((piece) => {
    const start = code.indexOf(piece, position);
    position = start + piece.length;
    return start >= 0;
  });
}

/** Describes each message that a page does not quote, whole, as inline code. */
export function findUnexplained(messages: Message[], page: Page): string[] {
  const spans = codeSpansIn(page.text);
  return messages
    .filter((message) => !spans.some((code) => quotes(code, message)))
    .map(({ place, pieces }) => `${place}: ${page.path} leaves out \`${pieces.join('…')}\``);
}
