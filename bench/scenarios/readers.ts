import { createStage, heapSize, itemStage, textOf, time, timeRerender } from '../stage';
import type { Setup } from '../subject';
import { ENTRIES, withSubject, type Scenario } from './scenario';

const READERS = 5_000;

/** Fills a store, then mounts, re-renders, writes and unmounts its readers. */
function lifecycle(setup: Setup): Scenario {
  return withSubject(setup, async (subject, scale) => {
    const [entries, readers] = [ENTRIES * scale, READERS * scale];
    const stage = itemStage(subject, readers, (index) => index);

    const fill = await time(() => subject.write(entries, 1));

    const mount = await time(stage.render);
    stage.check((id) => `${id}:1`);

    // No row shows a re-render with a ttl, and this is the longest step.
    const rerender = setup.ttl ? NaN : await timeRerender(stage);
    stage.check((id) => `${id}:1`);
    const write = await time(() => subject.write(readers, 2));
    stage.check((id) => `${id}:2`);
    const unmount = await time(stage.unmount);

    return { fill, mount, rerender, write, unmount };
  });
}

export const plain: Scenario = lifecycle({});
export const state: Scenario = lifecycle({ neverSuspends: true });
export const objectKeys: Scenario = lifecycle({ hasObjectKeys: true });
export const ttl: Scenario = lifecycle({ ttl: 600_000 });

export const heap: Scenario = withSubject({}, async (subject, scale) => {
  const [entries, readers] = [ENTRIES * scale, READERS * scale];
  const stage = itemStage(subject, readers, (index) => index);
  const empty = await heapSize();
  subject.write(entries, 1);
  const filled = await heapSize();
  stage.render();
  const mounted = await heapSize();
  stage.check((id) => `${id}:1`);
  stage.unmount();
  return { entry: (filled - empty) / entries, reader: (mounted - filled) / readers };
});

export const computed: Scenario = withSubject({}, async (subject, scale) => {
  const stage = createStage(subject, READERS * scale, subject.useComputed!);
  stage.render();
  const rerender = await timeRerender(stage);
  stage.check((id) => id * 2);
  stage.unmount();
  return { rerender };
});

export const longArgument: Scenario = withSubject({}, async (subject, scale) => {
  const ids = Array.from({ length: ENTRIES * scale }, (_, id) => id);
  subject.writeCount!(ids);
  const stage = createStage(subject, 1, function useText() {
    return subject.useCount!(ids);
  });
  stage.render();
  const rerender = await timeRerender(stage);
  stage.check(() => ids.length);
  stage.unmount();
  return { rerender };
});

export const coldStart: Scenario = withSubject({}, async (subject, scale) => {
  const useLoadedItem = subject.useLoadedItem!;
  const readers = 1_000 * scale;
  let renders = 0;
  const stage = createStage(subject, readers, function useText(id) {
    renders++;
    return textOf(useLoadedItem(id));
  });
  const load = await time(stage.renderWhenLoaded);
  stage.check((id) => `${id}:0`);
  stage.unmount();
  return { load, renders: renders / readers };
});

export const oneKey: Scenario = withSubject({}, async (subject, scale) => {
  const stage = itemStage(subject, 10_000 * scale, () => 0);
  subject.write(1, 1);
  const mount = await time(stage.render);
  const write = await time(() => subject.write(1, 2));
  stage.check(() => '0:2');
  return { total: mount + write + (await time(stage.unmount)) };
});
