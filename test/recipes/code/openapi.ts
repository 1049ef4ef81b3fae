import createClient from 'openapi-fetch';
import { cached, loadContext } from 'react-keyed-cache';

// openapi-typescript writes this type from your schema.
interface paths {
  '/users/{id}': {
    get: {
      parameters: { path: { id: number } };
      responses: { 200: { content: { 'application/json': { id: number; name: string } } } };
    };
  };
}

const client = createClient<paths>({ baseUrl: `${location.origin}/api` });

export const getUser = cached('user', async (id: number) => {
  const { data, error, response } = await client.GET('/users/{id}', {
    params: { path: { id } },
    signal: loadContext().signal,
  });
  if (!data) throw new Error(`User ${id}: status ${response.status}`, { cause: error });
  return data;
});
