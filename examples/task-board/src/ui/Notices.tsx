import { createContext, use, useState, type ReactElement, type ReactNode } from 'react';
import { messageOf } from './format';
import { Icon } from './Icon';
import './Notices.css';

/** A write that failed. */
export interface Notice {
  title: string;
  error: unknown;
  /** The task that was put back as it had been. */
  taskId?: number;
}

type Notify = (notice: Notice | undefined) => void;

const NoticeContext = createContext<Notice | undefined>(undefined);
const NotifyContext = createContext<Notify>(() => {});

/** The notice on screen, if any. */
export const useNotice = (): Notice | undefined => use(NoticeContext);

/** Returns a function that shows a notice in place of the last, or none. */
export const useNotify = (): Notify => use(NotifyContext);

/** Shows the latest notice from its children until the user dismisses it. */
export function Notices({ children }: { children: ReactNode }): ReactElement {
  const [notice, setNotice] = useState<Notice>();
  return (
    <NotifyContext value={setNotice}>
      <NoticeContext value={notice}>{children}</NoticeContext>
      {notice && (
        <div className="notice" role="alert">
          <Icon name="reopened" />
          <div>
            <strong>{notice.title}</strong>
            <p>{messageOf(notice.error)}</p>
          </div>
          <button className="icon-button" aria-label="Dismiss" onClick={() => setNotice(undefined)}>
            <Icon name="close" />
          </button>
        </div>
      )}
    </NotifyContext>
  );
}
