import { useEffect, useState } from 'react';
import { cached, loadContext, useCacheState } from 'react-keyed-cache';

const search = cached('search', async (query: string): Promise<string[]> => {
  const { signal } = loadContext();
  const response = await fetch(`/api/search?q=${encodeURIComponent(query)}`, { signal });
  if (!response.ok) throw new Error(`Search: status ${response.status}`);
  return response.json();
});

function useDebounced<Value>(value: Value, delay: number): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), delay);
    return () => clearTimeout(timer);
  }, [value, delay]);
  return settled;
}

export function Search() {
  const [text, setText] = useState('');
  const query = useDebounced(text.trim(), 300);
  const { value, error } = useCacheState(search, query ? [query] : null, { keepPrevious: true });
  return (
    <>
      <input aria-label="Search" value={text} onChange={(event) => setText(event.target.value)} />
      {error ? <p role="alert">The search failed.</p> : null}
      <ul>{query && value?.map((title) => <li key={title}>{title}</li>)}</ul>
    </>
  );
}
