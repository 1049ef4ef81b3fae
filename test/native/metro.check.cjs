// Bundles the package as a release build of an app does, and runs the bundle with no DOM.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { runInNewContext } = require('node:vm');
const { getDefaultConfig, mergeConfig } = require('@react-native/metro-config');
const { runBuild } = require('metro');

test('a Metro bundle of the entries loads a value', async () => {
  const config = mergeConfig(getDefaultConfig(__dirname), {
    maxWorkers: 1,
    reporter: { update() {} },
    resolver: { useWatchman: false },
    watchFolders: [__dirname],
  });
  const { code } = await runBuild(config, {
    entry: 'metro-entry.js',
    platform: 'ios',
    minify: true,
  });
  const globals = {
    AbortController,
    clearTimeout,
    console: { ...console },
    performance,
    queueMicrotask,
    setTimeout,
  };
  Object.assign(globals, { window: globals, navigator: { product: 'ReactNative' } });

  runInNewContext(code, globals);

  const { value, snapshot, types } = await globals.report;
  assert.equal(value, 42);
  assert.match(snapshot, /double/);
  assert.deepEqual([...types], ['function', 'function']);
  assert.ok(!code.includes("as in cached('user', loadUser)"), 'development text is dropped');
});
