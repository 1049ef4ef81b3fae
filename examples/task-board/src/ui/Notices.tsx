import { createContext, use, useState, type ReactElement, type ReactNode } from 'react';
import { messageOf } from './format';
import { Icon } from './Icon';
import './Notices.css';

/** A sign-in or sign-out that failed. */
export interface Notice {
  title: string;
  error: unknown;
}

type Notify = (notice: Notice) => void;

const NotifyContext = createContext<Notify>(() => {});

/** Returns a function that shows a notice in place of the last. */
export const useNotify = (): Notify => use(NotifyContext);

/** Shows the latest notice from its children until the user dismisses it. */
export function Notices({ children }: { children: ReactNode }): ReactElement {
  const [notice, setNotice] = useState<Notice>();
  return (
    <NotifyContext value={setNotice}>
      {children}
      {notice && (
        <div className="notice" role="alert">
          <Icon name="warning" />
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
