import { http, HttpResponse, type HttpHandler } from 'msw';
import type { Cell } from './cell';
import type { Build, Conditions } from './types';

const STAGES = ['Lint', 'Test', 'Bundle', 'Deploy'];
const STEPS_PER_STAGE = 4;
const STEP_DURATION = 1000;

function buildAt(time: number): Build {
  const stagesRun = Math.floor(time / STEP_DURATION) / STEPS_PER_STAGE;
  const position = stagesRun % STAGES.length;
  return {
    number: 1000 + (Math.floor(stagesRun / STAGES.length) % 9000),
    stages: STAGES.map((name, index) => {
      if (position < index) return { name, state: 'waiting', percent: 0 };
      if (position >= index + 1) return { name, state: 'passed', percent: 100 };
      return { name, state: 'running', percent: 100 * (position - index) };
    }),
  };
}

/** Streams the build as server-sent events: at once, then each second until the backend goes down. */
export function buildHandler(conditions: Cell<Conditions>): HttpHandler {
  return http.get('*/api/build', () => {
    let timer: ReturnType<typeof setInterval>;
    const events = new ReadableStream<Uint8Array>({
      start(controller) {
        function send(): void {
          const { failure, isPaused } = conditions.get();
          if (failure === 'all' || failure === 'unreachable') {
            clearInterval(timer);
            controller.close();
          } else if (!isPaused) {
            const event = `data: ${JSON.stringify(buildAt(Date.now()))}\n\n`;
            controller.enqueue(new TextEncoder().encode(event));
          }
        }
        timer = setInterval(send, STEP_DURATION);
        send();
      },
      cancel: () => clearInterval(timer),
    });
    return new HttpResponse(events, { headers: { 'Content-Type': 'text/event-stream' } });
  });
}
