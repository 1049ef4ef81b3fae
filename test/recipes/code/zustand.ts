import { invalidate } from 'react-keyed-cache';
import { create } from 'zustand';

export const useUploads = create(() => ({ progress: 0, finished: 0 }));

useUploads.subscribe((state, previous) => {
  if (state.finished !== previous.finished) void invalidate('files');
});
