import { createElement } from 'react';
import { mount, type Mounted } from './screen';

/** A mounted hook. */
export interface Probe<Result> extends Pick<Mounted, 'unmount'> {
  /** What it returned in each render that did not suspend or throw. */
  renders: Result[];
  readonly last: Result;
  /** Renders it again with another id. */
  setId: (id: number) => Promise<void>;
}

/** Mounts a hook, with an id of 1, inside a `Boundary`. Needs the fake clock. */
export async function probe<Result>(useSubject: (id: number) => Result): Promise<Probe<Result>> {
  const renders: Result[] = [];
  function Subject({ id }: { id: number }): null {
    'use no memo';
    renders.push(useSubject(id));
    return null;
  }
  const { update, unmount } = await mount(createElement(Subject, { id: 1 }));
  return {
    renders,
    get last() {
      return renders.at(-1)!;
    },
    setId: (id) => update(createElement(Subject, { id })),
    unmount,
  };
}
