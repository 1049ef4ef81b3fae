import type { ReactElement } from 'react';

const MIN_PERCENT = 20;
const MAX_PERCENT = 95;
const STEPS: Record<string, number | undefined> = { ArrowUp: 5, ArrowDown: -5 };

interface ResizerProps {
  /** The panel's share of the window's height. */
  percent: number;
  onResize: (percent: number) => void;
}

/** The panel's top edge, moved by dragging or with the arrow keys. */
export function Resizer({ percent, onResize }: ResizerProps): ReactElement {
  const resize = (to: number): void => onResize(Math.min(Math.max(to, MIN_PERCENT), MAX_PERCENT));
  return (
    <div
      className="resizer"
      role="separator"
      aria-label="Panel height"
      aria-valuenow={Math.round(percent)}
      aria-valuemin={MIN_PERCENT}
      aria-valuemax={MAX_PERCENT}
      tabIndex={0}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={({ currentTarget, pointerId, clientY }) => {
        if (currentTarget.hasPointerCapture(pointerId)) resize(100 * (1 - clientY / innerHeight));
      }}
      onKeyDown={(event) => {
        const step = STEPS[event.key];
        if (!step) return;
        event.preventDefault();
        resize(percent + step);
      }}
    />
  );
}
