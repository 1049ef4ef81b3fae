import { deferred } from './deferred';
import { step } from './screen';

/** Some letters, and the cursors beside them. */
export interface Page {
  rows: string;
  next?: string;
  previous?: string;
}

/** What a request of `letterServer` fails with. */
export const failure = new Error('down');

/** The options that walk the pages of `letterServer`. */
export const cursors = {
  first: 'a',
  next: (page: Page) => page.next,
  previous: (page: Page) => page.previous,
};

/** Prints pages as `ab|cd`. */
export const text = (pages: readonly Page[]) => pages.map(({ rows }) => rows).join('|');

/** Serves letters two at a time, from the cursor on. Each request waits for `answer` or `fail`. */
export function letterServer() {
  const requests: { cursor: string; signal: AbortSignal }[] = [];
  const waiting: { resolve: () => void; reject: (error: unknown) => void }[] = [];
  const server = {
    letters: [...'abcdefgh'],
    requests,
    load: async ({ cursor, signal }: { cursor: string; signal: AbortSignal }): Promise<Page> => {
      const { letters } = server;
      const start = letters.findIndex((letter) => letter >= cursor);
      const gate = deferred();
      requests.push({ cursor, signal });
      waiting.push(gate);
      await gate.promise;
      const rows = letters.slice(start, start + 2).join('');
      return { rows, next: letters[start + 2], previous: letters[start - 2] };
    },
    answer: () => waiting.shift()!.resolve(),
    fail: () => waiting.shift()!.reject(failure),
    async answerAll() {
      await step();
      while (waiting.length > 0) await step(server.answer);
    },
  };
  return server;
}
