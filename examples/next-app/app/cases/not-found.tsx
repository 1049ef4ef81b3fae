import type { ReactElement } from 'react';

export default function NotFound(): ReactElement {
  return <h1>Nothing here</h1>;
}
