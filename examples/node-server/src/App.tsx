import type { ReactElement } from 'react';
import { CacheBoundary, CacheProvider, type CacheBoundaryProps, useCache } from 'react-keyed-cache';
import { load } from '../../notes-backend/api';
import { getNotes, getProfile } from './data';

interface UserProps {
  user: number;
}

function Heading({ user }: UserProps): ReactElement {
  const [profile] = useCache(getProfile, [user]);
  return <h1>Notes of {profile.name}</h1>;
}

function Notes({ user }: UserProps): ReactElement {
  const [notes, reload] = useCache(getNotes, [user]);
  return (
    <>
      <ul>
        {notes.map((note) => (
          <li key={note.id}>{note.text}</li>
        ))}
      </ul>
      <button onClick={reload}>Reload notes</button>
    </>
  );
}

/** Loads for itself, under a key that is the same for every user. */
function Activity({ user }: UserProps): ReactElement {
  // eslint-disable-next-line react-keyed-cache/complete-keys -- Shows that requests share no entries.
  const [lines, reload] = useCache('activity', ({ signal }) => load('activity', user, signal));
  return (
    <>
      <ul>
        {lines.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
      <button onClick={reload}>Reload activity</button>
    </>
  );
}

const renderFailure: CacheBoundaryProps['errorFallback'] = (failure) => (
  <button onClick={failure.retry}>Try again</button>
);

/** The whole document, on the server and in the browser. */
export function App({ user }: UserProps): ReactElement {
  return (
    <html lang="en" data-user={user}>
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Notes</title>
        <link rel="icon" href="data:," />
        <link rel="stylesheet" href="/client.css" />
      </head>
      <body>
        <CacheProvider>
          <nav>
            <a href="/api/sign-in?user=1">Sign in as user 1</a>
            <a href="/api/sign-in?user=2">Sign in as user 2</a>
            <a href="/api/requests">Request counts</a>
          </nav>
          <Heading user={user} />
          <section aria-label="Notes">
            <h2>Notes</h2>
            <CacheBoundary
              fallback={<p role="status">Loading notes…</p>}
              errorFallback={renderFailure}
            >
              <Notes user={user} />
            </CacheBoundary>
          </section>
          <section aria-label="Activity">
            <h2>Activity</h2>
            <CacheBoundary
              fallback={<p role="status">Loading activity…</p>}
              errorFallback={renderFailure}
            >
              <Activity user={user} />
            </CacheBoundary>
          </section>
        </CacheProvider>
      </body>
    </html>
  );
}
