import { cached } from 'react-keyed-cache';

/** Fails each time, and says so in the console. */
export const getFailing = cached(
  'failing',
  async (caller: string) => {
    console.info(`Attempt for ${caller}`);
    throw new Error('The backend is down');
  },
  { retry: 20, retryDelay: 100 },
);
