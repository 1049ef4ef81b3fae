import { useState, type ReactElement } from 'react';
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
export function Board(): ReactElement {
  const [openId, setOpenId] = useState<number>();

  function close(id: number): void {
    setOpenId(undefined);
    focusTask(id);
  }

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
