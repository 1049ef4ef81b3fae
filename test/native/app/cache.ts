import NetInfo from '@react-native-community/netinfo';
import { createCache, type Environment } from 'react-keyed-cache';
import { AppState } from 'react-native';

let isOnline = true;

const environment: Environment = {
  isVisible: () => AppState.currentState !== 'background',
  isOnline: () => isOnline,
  subscribe(notify) {
    const appState = AppState.addEventListener('change', (state) => {
      if (state === 'active') notify('focus');
    });
    const stopNetInfo = NetInfo.addEventListener(({ isConnected }) => {
      const wasOnline = isOnline;
      isOnline = isConnected !== false;
      if (isOnline && !wasOnline) notify('reconnect');
    });
    return () => {
      appState.remove();
      stopNetInfo();
    };
  },
};

export const cache = createCache({ environment });
