import type { ReactElement } from 'react';
import { FirstNote } from '../first-note';

export default function Page(): ReactElement {
  return (
    <main aria-label="Landed">
      <h1>Landed</h1>
      <FirstNote />
    </main>
  );
}
