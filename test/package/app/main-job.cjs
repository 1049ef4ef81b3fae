// Renders a component that fetches from a local server, invalidates it, and prints what it showed.
const { once } = require('node:events');
const { createServer } = require('node:http');
const { JSDOM } = require('jsdom');

const { window } = new JSDOM('<main></main>', { pretendToBeVisual: true });
const { document, navigator } = window;
for (const [name, value] of Object.entries({ window, document, navigator })) {
  Object.defineProperty(globalThis, name, { value, configurable: true });
}

const { createElement, Suspense } = require('react');
const { createRoot } = require('react-dom/client');

module.exports = async function mainJob({ useCache, invalidate }) {
  let requests = 0;
  const server = createServer((_request, response) => response.end(`answer ${++requests}`));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;

  function Answer() {
    const [text] = useCache('answer', async ({ signal }) => (await fetch(url, { signal })).text());
    return text;
  }

  const main = document.querySelector('main');
  const screens = [];
  new window.MutationObserver(() => {
    if (main.textContent !== screens.at(-1)) screens.push(main.textContent);
  }).observe(main, { childList: true, characterData: true, subtree: true });

  async function shows(text) {
    const deadline = Date.now() + 30_000;
    while (!screens.includes(text)) {
      if (Date.now() > deadline) throw new Error(`Never showed "${text}", only: ${screens}`);
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  }

  const root = createRoot(main);
  root.render(createElement(Suspense, { fallback: 'loading' }, createElement(Answer)));
  await shows('answer 1');
  await invalidate('answer');
  await shows('answer 2');
  console.log(JSON.stringify({ screens, requests }));

  // No `process.exit`: a timer of the cache that kept Node alive would hang the test.
  root.unmount();
  server.close();
  server.closeAllConnections();
};
