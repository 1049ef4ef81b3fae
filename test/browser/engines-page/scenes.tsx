import { lazy, Suspense, useEffect, useState } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import { useCache } from 'react-keyed-cache';
import { request } from './backend';
import { Form } from './forms';

function useApi(fn: () => Promise<string>, deps: unknown[]) {
  const [value] = useCache(fn, deps);
  return value;
}

// The two functions have the same text, and the same deps.
function UserPage({ id }: { id: number }) {
  const load = loaderOf('user');
  return <p>user page: {useApi(() => load(id), [id])}</p>;
}

function PostPage({ id }: { id: number }) {
  const load = loaderOf('post');
  return <p>post page: {useApi(() => load(id), [id])}</p>;
}

const loaderOf = (name: string) => (id: number) => request(`${name} ${id}`);

const routers = {
  'a custom hook': { user: UserPage, post: PostPage },
  'lazy routes': {
    user: lazy(() => import('./user-route')),
    post: lazy(() => import('./post-route')),
  },
};

function Route({ router, page }: { router: keyof typeof routers; page: 'user' | 'post' }) {
  const Page = routers[router][page];
  return <Page id={1} />;
}

function Read({ name }: { name: string }) {
  return <p>{useCache(name, () => request(name))[0]}</p>;
}

// It does not suspend: React itself holds back every retry while new fallbacks keep appearing.
function Row({ id }: { id: number }) {
  return useCache(['row', id], async () => '', { initialValue: '' })[0];
}

/** Mounts a row every 50 ms, each with a read of its own. */
function Feed() {
  const [count, setCount] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setCount((old) => old + 1), 50);
    return () => clearInterval(timer);
  }, []);
  return Array.from({ length: count }, (_, id) => <Row key={id} id={id} />);
}

const neighbours = { 'a suspended read': <Read name="slow" />, 'a growing feed': <Feed /> };

/** A new `session` resets the boundary, with no DOM event. */
function Account({ session, beside }: { session: number; beside: keyof typeof neighbours }) {
  return (
    <>
      <ErrorBoundary key={session} fallback="failed">
        <Suspense fallback="loading">
          <Read name="account" />
        </Suspense>
      </ErrorBoundary>
      <Suspense>{neighbours[beside]}</Suspense>
    </>
  );
}

/** What a test can put on the page. */
export const scenes = { Account, Form, Read, Route };
