// @vitest-environment node
import { renderToString } from 'react-dom/server';
import { CacheDevtools } from 'react-keyed-cache/devtools';
import { expect, test } from 'vitest';

test('on a server it renders nothing and needs no provider', () => {
  expect(
    renderToString(
      <main>
        <CacheDevtools enabled defaultOpen />
      </main>,
    ),
  ).toBe('<main></main>');
});
