import { createTRPCClient, httpBatchLink } from '@trpc/client';
import { initTRPC } from '@trpc/server';
import { cached, loadContext } from 'react-keyed-cache';

// On the server. The browser's code imports only the type `AppRouter`.
const t = initTRPC.create();
export const router = t.router({
  user: t.procedure.input(Number).query(({ input }) => ({ id: input, name: 'Ada' })),
});
export type AppRouter = typeof router;

// In the browser.
const trpc = createTRPCClient<AppRouter>({ links: [httpBatchLink({ url: '/api/trpc' })] });

export const getUser = cached('user', (id: number) =>
  trpc.user.query(id, { signal: loadContext().signal }),
);
