import {
  cached,
  invalidate,
  useCache,
  useCacheAll,
  useCachePages,
  useCacheState,
  useLoadingCount,
  useMemoCache,
  useMutation,
} from 'react-keyed-cache';
import { request } from './backend';

const load = () => request('item');
const getItem = cached('item', (_id: number) => load());
let runs = 0;

/** Each way to load 'item', as a hook that returns the text to show and a way to load it again. */
export const asyncForms = {
  'the private async form': function usePrivate() {
    return useCache(() => load(), []);
  },
  'the private form with options': function usePrivateOptions() {
    return useCache(() => load(), [], { ttl: 60_000 });
  },
  'the keyed form': function useKeyed() {
    return useCache(['item', 1], load);
  },
  'the cached form': function useCached() {
    return useCache(getItem, [1]);
  },
  'useCacheState and useLoadingCount': function useKeyedState() {
    const { value } = useCacheState('item', load);
    const count = useLoadingCount('item');
    return [value ?? (count === 1 ? 'loading' : 'idle'), () => invalidate('item')];
  },
  useCacheAll: function useAll() {
    const [[value]] = useCacheAll([
      [getItem, [1]],
      ['other', async () => 'other'],
    ]);
    return [value, () => getItem.invalidate()];
  },
  useCachePages: function usePages() {
    const [pages] = useCachePages('item', load, { first: 0, next: () => undefined });
    return [pages.join(), () => invalidate('item')];
  },
  useMutation: function useMutating() {
    const [save] = useMutation(async () => {}, { invalidates: ['item'] });
    return [useCache('item', load)[0], () => save()];
  },
} satisfies Record<string, () => readonly [string, () => unknown]>;

/** Each way to keep a sync result. They show how many times their function has run. */
export const syncForms = {
  'the private sync form': function usePrivateSync() {
    return useCache(() => `run ${++runs}`, []);
  },
  useMemoCache: function useMemoized() {
    const [memo, forget] = useMemoCache(1);
    return [memo(() => `run ${++runs}`, []), () => forget()];
  },
} satisfies Record<string, () => readonly [string, () => unknown]>;

export type FormName = keyof typeof asyncForms | keyof typeof syncForms;

export function Form({ name }: { name: FormName }) {
  const useForm = { ...asyncForms, ...syncForms }[name];
  const [text, refresh] = useForm();
  return <button onClick={() => void refresh()}>{text}</button>;
}
