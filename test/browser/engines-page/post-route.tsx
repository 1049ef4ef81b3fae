import { useCache } from 'react-keyed-cache';
import { noteSource, request } from './backend';

// Exported, so that the minifier shortens its name and does not inline it.
export const load = (id: number) => request(`post ${id}`);

export default function PostRoute({ id }: { id: number }) {
  const [post] = useCache(
    noteSource('post', () => load(id)),
    [id],
  );
  return <p>post page: {post}</p>;
}
