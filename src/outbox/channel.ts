import type { Failure } from './record-format';

/** Tabs of two releases may be open at once, and ignore a message of another format. */
const FORMAT = 1;

/** What one tab tells the others. The storage has the last word, so a lost message loses no write. */
export type News =
  /** An outbox has started, or goes on after a `clear()`. */
  | { type: 'start' }
  /** A run is new, has failed or is to be retried. */
  | { type: 'record'; id: string; text: string; isStored: boolean }
  | { type: 'sending'; id: string }
  /** A run is no longer being sent, and its queue backs off for `delay`. */
  | { type: 'waiting'; id: string; delay: number; failure?: Failure }
  /** `result` is serialized, and absent if it cannot be. */
  | { type: 'done'; id: string; result?: string }
  | { type: 'discard'; ids: string[] };

/** An outbox's link to those of other tabs. */
export interface Channel {
  post(news: News): void;
  close(): void;
}

function tryToOpen(name: string): BroadcastChannel | undefined {
  try {
    return new BroadcastChannel(name);
  } catch {
    // React Native has none, and a browser may refuse one in a third-party frame.
    return;
  }
}

/** Opens a channel, which does nothing where the platform has none. */
export function openChannel(
  name: string,
  owner: string,
  listener: (news: News, owner: string) => void,
): Channel {
  let channel = tryToOpen(name);
  if (channel) {
    channel.onmessage = ({ data }) => data?.format === FORMAT && listener(data, data.owner);
    // Node's channel, which a test in jsdom gets, would keep the process alive.
    (channel as { unref?: () => void }).unref?.();
  }
  return {
    post: (news) => channel?.postMessage({ format: FORMAT, owner, ...news }),
    close() {
      channel?.close();
      channel = undefined;
    },
  };
}
