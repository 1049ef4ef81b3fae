import type { ReactElement } from 'react';

const paths = {
  added: 'M8 3v10M3 8h10',
  completed: 'm3 8.5 3.5 3.5L13 4.5',
  edited: 'm3 13 .7-3.2L11 2.5 13.5 5l-7.3 7.3z',
  reopened: 'M3 3v3.5h3.5M3.4 6.3A5 5 0 1 1 3.5 10',
  close: 'm4 4 8 8m0-8-8 8',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9m3.3 7.8 3.2 3.2',
  upload: 'M8 10.5v-8M4.5 6 8 2.5 11.5 6M3 13.5h10',
  warning: 'M8 1.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13M8 5v3.5M8 11v.1',
};

/** A decorative line icon in the colour of the text around it. */
export function Icon({ name }: { name: keyof typeof paths }): ReactElement {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden>
      <path d={paths[name]} />
    </svg>
  );
}
