import { useCache } from 'react-keyed-cache';
import { noteSource, request } from './backend';

// Exported, so that the minifier shortens its name and does not inline it.
export const load = (id: number) => request(`user ${id}`);

export default function UserRoute({ id }: { id: number }) {
  const [user] = useCache(
    noteSource('user', () => load(id)),
    [id],
  );
  return <p>user page: {user}</p>;
}
