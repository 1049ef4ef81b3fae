import { http, HttpResponse, type HttpHandler } from 'msw';
import type { Build } from './types';

const STAGES = ['Lint', 'Test', 'Bundle', 'Deploy'];
const STAGE_DURATION = 5000;

/** Serves a build that reaches its next stage every five seconds. */
export function buildHandler(): HttpHandler {
  return http.get('*/api/build', () => {
    const step = Math.floor(Date.now() / STAGE_DURATION);
    const running = step % STAGES.length;
    return HttpResponse.json<Build>({
      number: 1000 + (Math.floor(step / STAGES.length) % 9000),
      stages: STAGES.map((name, index) => {
        if (index === running) return { name, state: 'running' };
        return { name, state: index < running ? 'passed' : 'waiting' };
      }),
    });
  });
}
