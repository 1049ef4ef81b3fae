import { render } from '@testing-library/react';
import { expect, test, vi } from 'vitest';

test('test components are memoized by React Compiler in its project, and in no other', () => {
  const Child = vi.fn(() => null);
  function Parent() {
    return <Child />;
  }

  render(<Parent />).rerender(<Parent />);

  expect(Child).toHaveBeenCalledTimes(process.env.TEST_PROJECT === 'compiler' ? 1 : 2);
});
