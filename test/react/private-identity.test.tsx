import { useCache, useCacheState } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Boundary } from '../support/boundary';
import { fakeClock } from '../support/clock';
import {
  emptyStacks,
  hideFunctionText,
  removeCaptureStackTrace,
  restoreEngine,
  zeroStackLimit,
} from '../support/engines';
import { elapseInSteps } from '../support/frames';
import { versionLoader } from '../support/loader';
import { renderOutsideAct, until } from '../support/outside-act';
import { PrivateReader } from '../support/readers';
import { mount, visibleText } from '../support/screen';

function useApi(fn, deps) {
  const [value] = useCache<string>(fn, deps);
  return value;
}

function useResource(fn, deps) {
  return useApi(fn, deps);
}

const answer = (value: string) =>
  vi.fn(() => new Promise<string>((resolve) => setTimeout(resolve, 100, value)));

// In each pair, the two functions have the same text and the same deps.
const DirectUser = ({ load, id = 1 }) => <>user page: {useCache(() => load(id), [id])[0]}</>;
const DirectPost = ({ load, id = 1 }) => <>post page: {useCache(() => load(id), [id])[0]}</>;
const ApiUser = ({ load, id = 1 }) => <>user page: {useApi(() => load(id), [id])}</>;
const ApiPost = ({ load, id = 1 }) => <>post page: {useApi(() => load(id), [id])}</>;
const NestedUser = ({ load, id = 1 }) => <>user page: {useResource(() => load(id), [id])}</>;
const NestedPost = ({ load, id = 1 }) => <>post page: {useResource(() => load(id), [id])}</>;

const callers = [
  ['directly', DirectUser, DirectPost],
  ['through a custom hook', ApiUser, ApiPost],
  ['through two custom hooks', NestedUser, NestedPost],
] as const;

const enginesWithStacks = [
  ['an ordinary engine', () => {}],
  ['Error.stackTraceLimit = 0', zeroStackLimit],
  ['one text for all functions', hideFunctionText],
  ['no Error.captureStackTrace', removeCaptureStackTrace],
] as const;

async function replaceWhileLoading(User, Post) {
  const loadPost = answer('post');
  const { update } = await mount(<User load={answer('user')} />);
  await elapseInSteps(40);
  await update(<Post load={loadPost} />);
  await elapseInSteps(400);
  restoreEngine();
  return loadPost;
}

describe.each(callers)('pages that call useCache %s', (_, User, Post) => {
  describe.each(enginesWithStacks)('with %s', (_, setUpEngine) => {
    beforeEach(() => {
      fakeClock();
      setUpEngine();
    });

    it('a page that replaces a loading one runs its own function, once', async () => {
      const loadPost = await replaceWhileLoading(User, Post);
      expect(visibleText()).toBe('post page: post');
      expect(loadPost).toHaveBeenCalledOnce();
    });

    it('two pages side by side each load once', async () => {
      const [loadUser, loadPost] = [answer('user'), answer('post')];
      await mount([<User key="user" load={loadUser} />, <Post key="post" load={loadPost} />]);
      await elapseInSteps(400);
      restoreEngine();
      expect(visibleText()).toBe('user page: userpost page: post');
      expect([loadUser.mock.calls.length, loadPost.mock.calls.length]).toEqual([1, 1]);
    });
  });

  it('with no usable stack, the page that commits ends with its own value', async () => {
    fakeClock();
    emptyStacks();
    const loadPost = await replaceWhileLoading(User, Post);
    expect(visibleText()).toBe('post page: post');
    expect(loadPost.mock.calls.length).toBeLessThanOrEqual(2);
  });
});

describe('a private call', () => {
  it('outside act, does not take the value of the page that it replaces', async () => {
    const [loadUser, loadPost] = [answer('user'), answer('post')];
    const page = renderOutsideAct(<Boundary>{<NestedUser load={loadUser} />}</Boundary>);
    await until(() => expect(loadUser).toHaveBeenCalled());
    page.render(<Boundary>{<NestedPost load={loadPost} />}</Boundary>);
    await until(() => expect(visibleText()).toContain('post page'));
    expect(visibleText()).toBe('post page: post');
  });

  it('is told from a function of other source where all functions print alike', async () => {
    fakeClock();
    hideFunctionText();
    const Post = ({ load }) => <>post page: {useApi(async () => await load('post'), [1])}</>;
    await replaceWhileLoading(ApiUser, Post);
    expect(visibleText()).toBe('post page: post');
  });

  it('of useCacheState does not take the value of a suspended page', async () => {
    fakeClock();
    zeroStackLimit();
    const Post = ({ load, id = 1 }) => <>{useCacheState(() => load(id), [id]).value}</>;
    await replaceWhileLoading(DirectUser, Post);
    expect(visibleText()).toBe('post');
  });

  it('outside act, runs its first load once with no Error.captureStackTrace', async () => {
    removeCaptureStackTrace();
    const load = versionLoader(5);
    renderOutsideAct(<Boundary>{<PrivateReader load={load} />}</Boundary>);
    await until(() => expect(visibleText()).toMatch(/^v/));
    restoreEngine();
    expect(load).toHaveBeenCalledOnce();
  });

  it('leaves Error.stackTraceLimit as the app set it', async () => {
    fakeClock();
    zeroStackLimit();
    await mount(<ApiUser load={answer('user')} />);
    expect(Error.stackTraceLimit).toBe(0);
  });
});
