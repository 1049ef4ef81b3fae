import type { ReactElement } from 'react';
import './Skeleton.css';

interface SkeletonProps {
  /** What is loading, for screen readers. */
  label: string;
  rows: number;
  shape?: 'list' | 'text';
}

/** Grey bars that hold the place of content that is loading. */
export function Skeleton({ label, rows, shape = 'list' }: SkeletonProps): ReactElement {
  return (
    <div className="skeleton" data-shape={shape} role="status" aria-label={`Loading ${label}`}>
      {Array.from({ length: rows }, (_, index) => (
        <div key={index} />
      ))}
    </div>
  );
}
