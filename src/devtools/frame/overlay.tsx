import { Component, useEffect, useRef, useState, type ReactElement, type ReactNode } from 'react';
import type { Recorder } from '../recording/recorder';
import { Panel } from './panel';
import { Resizer } from './resizer';
import { Shadow } from './shadow';
import { STYLES } from './styles';

interface OverlayProps {
  recorder: Recorder;
  defaultOpen: boolean;
  /** The button's corner, such as `'top-left'`. */
  position: string;
}

/** Keeps a fault in the panel from unmounting the app around it. React logs the error. */
class Fuse extends Component<{ children: ReactNode; onClose: () => void }, { isBlown: boolean }> {
  override state = { isBlown: false };

  static getDerivedStateFromError(): { isBlown: boolean } {
    return { isBlown: true };
  }

  override render(): ReactNode {
    if (!this.state.isBlown) return this.props.children;
    return (
      <p className="empty" role="alert">
        The panel failed; the console has the error.{' '}
        <button onClick={this.props.onClose}>Close</button>
      </p>
    );
  }
}

function Dock({ recorder, defaultOpen, position }: OverlayProps): ReactElement {
  const [isOpenByChoice, setOpen] = useState<boolean>();
  const [isOpenAtFirst] = useState(defaultOpen);
  const [height, setHeight] = useState(() => (innerWidth < 760 ? 70 : 45));
  const dock = useRef<HTMLElement>(null);
  const launcher = useRef<HTMLButtonElement>(null);
  const close = (): void => setOpen(false);

  // Focus follows the user's own opening and closing. `defaultOpen` leaves it with the app.
  useEffect(() => {
    if (isOpenByChoice === undefined) return;
    (launcher.current ?? dock.current?.querySelector('input'))?.focus();
  }, [isOpenByChoice]);

  if (!(isOpenByChoice ?? isOpenAtFirst)) {
    return (
      <button
        ref={launcher}
        className="launcher"
        part="launcher"
        data-position={position}
        aria-label="Open cache devtools"
        onClick={() => setOpen(true)}
      >
        Cache
      </button>
    );
  }
  return (
    <section
      ref={dock}
      className="dock"
      aria-label="Cache devtools"
      tabIndex={-1}
      style={{ height: `${height}%` }}
      onKeyDown={(event) => event.key === 'Escape' && !event.defaultPrevented && close()}
    >
      <Resizer percent={height} onResize={setHeight} />
      <Fuse onClose={close}>
        <Panel recorder={recorder} onClose={close} />
      </Fuse>
    </section>
  );
}

/** All that the devtools put on the page: a button, or the panel that it opens. */
export function Overlay(props: OverlayProps): ReactElement {
  return (
    <Shadow css={STYLES}>
      <Dock {...props} />
    </Shadow>
  );
}
