import Link from 'next/link';
import type { ReactElement } from 'react';

const READERS = ['server', 'prefetched', 'suspense', 'state', 'action'];
const PATHS = [
  ...[
    'static',
    'revalidated',
    'dynamic',
    'save',
    'ending/navigation',
    'ending/cancelled-navigation',
  ],
  ...READERS.map((reader) => `guarded/${reader}`),
];

export default function Page(): ReactElement {
  return (
    <ul>
      {PATHS.map((path) => (
        <li key={path}>
          <Link href={`/cases/${path}`} prefetch={false}>
            {path}
          </Link>
        </li>
      ))}
    </ul>
  );
}
