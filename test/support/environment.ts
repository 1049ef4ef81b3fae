import type { Environment } from 'react-keyed-cache/core';

/** An environment whose focus and network the test switches. */
export interface FakeEnvironment extends Environment {
  hide: () => void;
  focus: () => void;
  disconnect: () => void;
  reconnect: () => void;
}

/** Makes an environment that starts visible and online, for `createCache({ environment })`. */
export function fakeEnvironment(): FakeEnvironment {
  const listeners = new Set<(trigger: 'focus' | 'reconnect') => void>();
  let visible = true;
  let online = true;
  return {
    isVisible: () => visible,
    isOnline: () => online,
    subscribe: (listener) => {
      listeners.add(listener);
      return () => {
        listeners.delete(listener);
      };
    },
    hide: () => {
      visible = false;
    },
    focus: () => {
      visible = true;
      for (const listener of [...listeners]) listener('focus');
    },
    disconnect: () => {
      online = false;
    },
    reconnect: () => {
      online = true;
      for (const listener of [...listeners]) listener('reconnect');
    },
  };
}
