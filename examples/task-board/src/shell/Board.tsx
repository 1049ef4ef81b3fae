import { useState, type ReactElement } from 'react';
import { useOutbox } from '../data/outbox';
import { ActivityPanel } from '../panels/ActivityPanel';
import { BuildPanel } from '../panels/BuildPanel';
import { ShortcutsPanel } from '../panels/ShortcutsPanel';
import { SummaryPanel } from '../panels/SummaryPanel';
import { DetailPane } from '../tasks/DetailPane';
import { focusTask } from '../tasks/focus';
import { TasksPane } from '../tasks/TasksPane';
import { Skeleton } from '../ui/Skeleton';
import './Board.css';

/** The signed-in page. Each part loads, and fails, on its own. */
export function Board({ user }: { user: string }): ReactElement {
  const isOutboxReady = useOutbox(user);
  const [openId, setOpenId] = useState<string>();

  function close(id: string): void {
    setOpenId(undefined);
    focusTask(id);
  }

  // After a reload, the tasks would otherwise show for a moment without their unsent changes.
  if (!isOutboxReady) return <BoardSkeleton />;
  return (
    <div className="board">
      <TasksPane openId={openId} onOpen={setOpenId} />
      <div className="column">
        {openId === undefined ? (
          <ShortcutsPanel />
        ) : (
          <DetailPane key={openId} id={openId} onClose={() => close(openId)} />
        )}
        <BuildPanel />
      </div>
      <div className="column">
        <SummaryPanel />
        <ActivityPanel />
      </div>
    </div>
  );
}

/** The outline of the board, for while it is not yet known who is signed in. */
export function BoardSkeleton(): ReactElement {
  return (
    <div className="board">
      <div className="card">
        <Skeleton label="board" rows={12} />
      </div>
      <div className="card placeholder" />
      <div className="card placeholder" />
    </div>
  );
}
