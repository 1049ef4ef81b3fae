// A browser profile in memory: one storage, Web Locks and BroadcastChannel, shared by its tabs.
// All that is asynchronous there is a step here, which happens when the test says so.
import { setImmediate } from 'node:timers/promises';
import type { PersistStorage } from 'react-keyed-cache/persist';
import { onTestFinished, vi } from 'vitest';

/** A tab, as the platform knows it. */
export interface Process {
  name: string;
  isClosed: boolean;
}

type Listener = { name: string; tab: Process; onmessage?: (event: { data: unknown }) => void };

export function createPlatform({ hasLocks = true, hasChannel = true } = {}) {
  const texts = new Map<string, string>();
  /** Every text that has ever been stored. */
  const written: string[] = [];
  /** Steps in one line keep their order. Those of a closed tab never happen. */
  const lines = new Map<string, { tab?: Process; steps: Array<() => void> }>();
  const listeners = new Set<Listener>();
  const locks = new Map<string, { holder?: Process; waiting: Array<() => void> }>();
  /** The tab that last asked for a storage or read it. The outbox does so as it starts or gets the lock. */
  let current: Process;

  function later(line: string, tab: Process | undefined, step: () => void) {
    if (!lines.has(line)) lines.set(line, { tab, steps: [] });
    lines.get(line)!.steps.push(step);
  }

  /** Does some work in one step, and tells the tab in another. */
  function roundTrip<Value>(line: string, tab: Process, work: () => Value, outlivesTab = false) {
    return new Promise<Value>((resolve, reject) => {
      if (tab.isClosed) return;
      later(line, outlivesTab ? undefined : tab, () => {
        const answer = new Promise<Value>((settle) => settle(work()));
        answer.catch(() => {});
        later(`${line} answer`, tab, () => answer.then(resolve, reject));
      });
    });
  }

  function passOn(name: string) {
    const lock = locks.get(name)!;
    lock.holder = undefined;
    later(`lock ${name}`, undefined, () => lock.holder || lock.waiting.shift()?.());
  }

  function request(name: string, work: () => Promise<void>) {
    if (!locks.has(name)) locks.set(name, { waiting: [] });
    const lock = locks.get(name)!;
    return new Promise<void>((resolve) => {
      lock.waiting.push(() => {
        current = { name: 'a stopped outbox', isClosed: false };
        const done = work();
        const holder = (lock.holder = current);
        if (holder.isClosed) return passOn(name);
        void done.then(() => (lock.holder === holder && passOn(name), resolve()));
      });
      if (!lock.holder) passOn(name);
    });
  }

  class Channel implements Listener {
    tab = current;
    onmessage: Listener['onmessage'];
    name: string;
    constructor(name: string) {
      this.name = name;
      listeners.add(this);
    }
    postMessage(message: unknown) {
      const data = structuredClone(message);
      for (const other of this.tab.isClosed ? [] : listeners) {
        if (other === this || other.name !== this.name) continue;
        later(`${this.tab.name} to ${other.tab.name}`, other.tab, () => {
          if (listeners.has(other)) other.onmessage?.({ data });
        });
      }
    }
    close() {
      listeners.delete(this);
    }
  }

  vi.stubGlobal('navigator', { locks: hasLocks ? { request } : undefined });
  vi.stubGlobal('BroadcastChannel', hasChannel ? Channel : undefined);
  onTestFinished(() => void vi.unstubAllGlobals());

  /** Takes the next step of one line, chosen by number. Resolves with whether there was any. */
  async function step(choice = 0, skip?: RegExp) {
    await setImmediate();
    const ready = [...lines].filter(
      ([line, { tab, steps }]) => steps.length && !tab?.isClosed && !skip?.test(line),
    );
    ready[choice % ready.length]?.[1].steps.shift()!();
    return ready.length > 0;
  }

  return {
    texts,
    written,
    roundTrip,
    step,
    /** Takes steps until none is left, but for those in the lines that `skip` matches. */
    async settle(skip?: RegExp) {
      for (let turn = 0; await step(turn, skip); turn++) {
        if (turn > 20_000) throw new Error('The tabs never come to rest');
      }
    },
    storageOf(tab: Process): PersistStorage {
      const call = <Value>(work: () => Value) => roundTrip(`${tab.name} storage`, tab, work);
      current = tab;
      return {
        entries: () => ((current = tab), call(() => [...texts])),
        set: (id, text) => call(() => (written.push(text), texts.set(id, text))),
        delete: (id) => call(() => texts.delete(id)),
      };
    },
    isLockHeld: () => [...locks.values()].some(({ holder }) => holder),
    /** Ends a tab with no warning, as a crash does. */
    close(tab: Process) {
      tab.isClosed = true;
      for (const [name, { holder }] of locks) if (holder === tab) passOn(name);
    },
  };
}
