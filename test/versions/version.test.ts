import { version } from 'react';
import { version as serverVersion } from 'react-dom/server';
import { expect, test } from 'vitest';

test('the project runs on the React it is meant for', () => {
  expect(version.split('.')[0]).toBe(process.env.REACT_MAJOR);
  expect(serverVersion.split('.')[0]).toBe(process.env.REACT_MAJOR);
});
