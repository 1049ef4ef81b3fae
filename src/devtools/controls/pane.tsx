import { useEffect, useRef, type ReactElement, type ReactNode } from 'react';

interface PaneProps {
  /** What is selected, for the labels: `'entry'` or `'mutation'`. */
  subject: string;
  title: string;
  takesFocus?: boolean;
  onClose: () => void;
  children: ReactNode;
}

/** The pane beside a table, which tells all about the selected row. */
export function Pane({ subject, title, takesFocus, onClose, children }: PaneProps): ReactElement {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (takesFocus) heading.current!.focus();
  }, [takesFocus]);

  return (
    <section className="detail" aria-label={`Selected ${subject}`}>
      <header>
        <h2 ref={heading} tabIndex={-1}>
          {title}
        </h2>
        <button className="close" aria-label={`Close ${subject}`} onClick={onClose} />
      </header>
      {children}
    </section>
  );
}

/** A button that is off without `onPress`. Unlike a `disabled` one, it keeps the keyboard's focus. */
export function Action({ name, onPress }: { name: string; onPress?: () => void }): ReactElement {
  return (
    <button aria-disabled={!onPress} onClick={onPress}>
      {name}
    </button>
  );
}

/** Short facts side by side, each under its name. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactElement {
  return (
    <dl className="facts">
      {Object.entries(facts).map(([name, fact]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{fact}</dd>
        </div>
      ))}
    </dl>
  );
}
