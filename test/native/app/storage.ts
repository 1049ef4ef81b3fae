import { createAsyncStorage } from '@react-native-async-storage/async-storage';
import { persist, type PersistStorage } from 'react-keyed-cache/persist';
import { AppState } from 'react-native';
import { cache } from './cache';

const database = createAsyncStorage('cache');

const storage: PersistStorage = {
  async entries() {
    const texts = await database.getMany(await database.getAllKeys());
    return Object.entries(texts).filter((pair): pair is [string, string] => pair[1] !== null);
  },
  set: (id, text) => database.setItem(id, text),
  delete: (id) => database.removeItem(id),
};

export const persistence = persist({ cache, storage, include: ['profile'] });

// The system may end an app in the background without notice.
AppState.addEventListener('change', (state) => {
  if (state === 'background') void persistence.flush();
});
