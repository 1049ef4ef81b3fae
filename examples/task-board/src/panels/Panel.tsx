import type { ReactElement, ReactNode } from 'react';

interface PanelProps {
  title: string;
  /** Shown across from the title. */
  aside?: ReactNode;
  children: ReactNode;
}

/** A card with a title. */
export function Panel({ title, aside, children }: PanelProps): ReactElement {
  return (
    <section className="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}
