import { streamed, useCache } from 'react-keyed-cache';
import { createStage, time } from '../stage';
import { until, withSubject, type Scenario } from './scenario';

const CHUNKS = 100_000;
const CHUNKS_PER_TASK = 100;

/** Yields bursts of chunks, each in a task of its own, as a socket's messages arrive. */
async function* produce(): AsyncGenerator<number> {
  const { port1, port2 } = new MessageChannel();
  for (let chunk = 0; chunk < CHUNKS; chunk++) {
    if (chunk % CHUNKS_PER_TASK === 0) {
      await new Promise((resolve) => {
        port1.onmessage = resolve;
        port2.postMessage(null);
      });
    }
    yield 1;
  }
  port1.close();
}

export const stream: Scenario = withSubject({}, async (subject) => {
  const getTotal = streamed('total', produce, {
    initial: 0,
    reduce: (sum, chunk) => sum + chunk,
  });
  let [shown, renders, frames, frameId] = [0, 0, 0, 0];
  const stage = createStage(subject, 1, function useText() {
    renders++;
    [shown] = useCache(getTotal, []);
    return shown;
  });
  const countFrame = (): void => {
    frames++;
    frameId = requestAnimationFrame(countFrame);
  };

  const total = await time(async () => {
    frameId = requestAnimationFrame(countFrame);
    await stage.renderWhenLoaded();
    await until('the last chunk', () => shown === CHUNKS);
  });
  cancelAnimationFrame(frameId);
  stage.check(() => CHUNKS);
  stage.unmount();
  return { total, renders, frames };
});
