import { useEffect, useRef, type ReactElement } from 'react';
import { CacheBoundary } from 'react-keyed-cache';
import { Failure } from '../ui/Failure';
import { Icon } from '../ui/Icon';
import { Skeleton } from '../ui/Skeleton';
import { useShortcut } from '../ui/useShortcut';
import './DetailPane.css';
import { TaskDetail } from './TaskDetail';

interface DetailPaneProps {
  id: string;
  onClose: () => void;
}

/** The frame around an open task: beside the list on a desktop, over it on a phone. */
export function DetailPane({ id, onClose }: DetailPaneProps): ReactElement {
  const pane = useRef<HTMLElement>(null);
  useEffect(() => pane.current?.focus(), []);
  useShortcut('Escape', onClose);

  return (
    <section ref={pane} className="card detail" aria-label="Task details" tabIndex={-1}>
      <header>
        <h2>Task</h2>
        <button className="icon-button" aria-label="Close" onClick={onClose}>
          <Icon name="close" />
        </button>
      </header>
      <CacheBoundary
        fallback={<Skeleton label="task" rows={5} shape="text" />}
        errorFallback={Failure}
      >
        <TaskDetail id={id} />
      </CacheBoundary>
    </section>
  );
}
