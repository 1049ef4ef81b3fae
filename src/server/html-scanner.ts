// React cuts its output at arbitrary bytes, and streams on the way may cut it again. So the places
// where a script may go are found by following the HTML, as far as a browser's tokenizer would.

/** Elements whose content is text up to their end tag. */
const RAW = new Set('script style textarea title noscript iframe xmp noembed noframes'.split(' '));
/** Elements in which a script would not run, would be read by other rules, or would close them. */
const CLOSED = new Set('svg math template select colgroup'.split(' '));
/** A newline is dropped only if it comes right after these. */
const SKIPS_NEWLINE = new Set(['pre', 'listing']);
/** These begin a whole document, which has no place for a script until its body opens. */
const PROLOGUE = new Set(['!doctype', 'html', 'head']);

type State = 'text' | 'name' | 'attributes' | 'value' | 'quoted' | 'comment' | 'raw';

/** Follows HTML, chunk by chunk. */
export interface HtmlScanner {
  /** Reads on, and returns the first offset in the chunk at which a script may go, or -1. */
  scan(chunk: Uint8Array): number;
  /** Whether a script may follow all that has been read. */
  isAtGap(): boolean;
  /** Whether a script may follow, given that no more is to come. */
  canEnd(): boolean;
}

function isSpace(character: string): boolean {
  return character <= ' ';
}

/** Whether the first chunk is plainly not that of a whole document. */
function beginsFragment(chunk: Uint8Array): boolean {
  const start = String.fromCharCode(...chunk.subarray(0, 16));
  return /^(<!--|<(?!html|head)[a-z][^\s>]*[\s>]|[\w])/i.test(start);
}

/** Makes a scanner. It finds gaps only after a tag or comment, so never within text or a character. */
export function createHtmlScanner(): HtmlScanner {
  let state: State = 'text';
  let name = '';
  let quote = '';
  /** The last few characters of a tag, a comment or raw text. */
  let tail = '';
  /** In a script: 1 after `<!--`, and 2 once `<script` follows, when an end tag does not end it. */
  let escapes = 0;
  let closedDepth = 0;
  let isInPrologue = false;
  let isAtGap = false;
  let hasBegun = false;

  function endMarkup(): void {
    state = 'text';
    isAtGap = !closedDepth && !isInPrologue;
  }

  function endTag(): void {
    // HTML ignores the slash of `<div/>`, but inside SVG and MathML it closes the element.
    const isEmpty = tail === '/' && (closedDepth > 0 || name === 'svg' || name === 'math');
    if (PROLOGUE.has(name)) isInPrologue = true;
    else if (name === 'body' || name === '/html') isInPrologue = false;
    else if (CLOSED.has(name) && !isEmpty) closedDepth++;
    else if (name[0] === '/' && closedDepth && CLOSED.has(name.slice(1))) closedDepth--;
    endMarkup();
    if (RAW.has(name) && !isEmpty) state = 'raw';
    if (state === 'raw' || SKIPS_NEWLINE.has(name)) isAtGap = false;
    tail = '';
    escapes = 0;
  }

  function readAttributes(character: string): void {
    if (character === '>') return endTag();
    state = character === '=' ? 'value' : 'attributes';
    tail = character;
  }

  function readName(character: string): void {
    if (!name && !/[a-z/!?]/i.test(character)) state = character === '<' ? 'name' : 'text';
    else if (isSpace(character) || character === '>' || (name && character === '/')) {
      readAttributes(character);
    } else if ((name += character.toLowerCase()) === '!--') {
      state = 'comment';
      tail = '--';
    }
  }

  function readRaw(character: string): void {
    const endsName = character === '>' || character === '/' || isSpace(character);
    const hasRead = (text: string): boolean => endsName && tail.toLowerCase().endsWith(text);
    if (hasRead(`</${name}`)) {
      if (escapes === 2) escapes = 1;
      else {
        name = `/${name}`;
        return readAttributes(character);
      }
    } else if (escapes && hasRead('<script')) escapes = 2;
    tail = (tail + character).slice(-10);
    if (tail.endsWith('-->')) escapes = 0;
    else if (name === 'script' && tail.endsWith('<!--')) escapes ||= 1;
  }

  function read(character: string): void {
    isAtGap = false;
    switch (state) {
      case 'text':
        if (character !== '<') return;
        state = 'name';
        name = tail = '';
        return;
      case 'name':
        return readName(character);
      case 'attributes':
        return readAttributes(character);
      case 'value':
        if (character === '"' || character === "'") {
          state = 'quoted';
          quote = character;
        } else if (!isSpace(character)) readAttributes(character);
        return;
      case 'quoted':
        if (character === quote) state = 'attributes';
        return;
      case 'comment':
        tail = (tail + character).slice(-4);
        if (tail.endsWith('-->') || tail === '--!>') endMarkup();
        return;
      case 'raw':
        return readRaw(character);
    }
  }

  return {
    scan(chunk) {
      let gap = (hasBegun ? isAtGap : beginsFragment(chunk)) ? 0 : -1;
      hasBegun ||= chunk.length > 0;
      for (let offset = 0; offset < chunk.length; offset++) {
        read(String.fromCharCode(chunk[offset]!));
        if (isAtGap && gap < 0) gap = offset + 1;
      }
      return gap;
    },
    isAtGap: () => isAtGap,
    canEnd: () => state === 'text' && !closedDepth,
  };
}
