import { RuleTester } from 'eslint';
import plugin from 'react-keyed-cache/eslint';
import typescript from 'typescript-eslint';
import { describe, it } from 'vitest';

RuleTester.describe = describe;
RuleTester.it = it;

const rule = plugin.rules['complete-keys'];
const HOOKS =
  'useCache, useCacheState, useCachePages, useCachePagesState, useCacheAll, useCacheAllState';

const component = (body: string) => `
  import { ${HOOKS}, useCacheStore, useMutation } from 'react-keyed-cache';
  import { load, LIST_KEY } from './api';
  let base = '/api';
  function Page({ id, page, user, ids, api, onLoad, cacheKey }, props) { ${body} }`;

const accepts = (body: string) => ({ name: body, code: component(body) });

function problem(names: string, messageId = 'key') {
  return { messageId, data: { names: names.replace(/[^, ]+/g, "'$&'") } };
}

/** A case in which `«…»` marks what the fix adds. With no mark, there must be no fix. */
function fixes(text: string, ...errors: RuleTester.TestCaseError[]) {
  const output = text.includes('«') ? text.replace(/[«»]/g, '') : null;
  return { code: text.replace(/«.*?»/g, ''), output, errors };
}

const rejects = (body: string, names: string, messageId?: string) => ({
  name: body,
  ...fixes(component(body), problem(names, messageId)),
});

const valid = [
  ...[
    // Complete lists.
    `useCache(['a', id, { page }], ({ signal }) => load(id, page, signal))`,
    `useCache(() => load(id), [id])`,
    `useCache((first) => load(first), [id])`,
    `useCache(() => load(id))`,
    `useCache(() => load(id), undefined)`,
    'useCache(`a/${id}`, () => load(id))',
    `useCache(load.key(id), () => load(id))`,
    `useCache(['a', ...ids], () => load(ids))`,
    `useCache(['a', ids.join()], () => load(ids))`,
    `useCache(load, [id])`,
    `useCache(['a'], load, { select: (all) => all[id] })`,
    `useCache(); useCacheAll(); useCacheAll([, []]); useCache(...ids)`,
    // Paths.
    `useCache(['a', user], () => load(user.address.city))`,
    `useCache(['a', user?.id], () => load(user.id, user['id']))`,
    `useCache(['a', user.name], () => load(user.name.trim()))`,
    // Skipping and choosing.
    `useCache(id && ['a', id], () => load(id))`,
    `useCache(id ? ['a', id] : null, () => load(id))`,
    `useCache(!id ? undefined : page ? ['a', id] : false, () => load(id))`,
    `useCache(id ? ['a', id] : ['new'], () => load(id))`,
    `useCache(() => load(id), id ? [id] : null)`,
    // Keys made elsewhere.
    `const key = ['a', id]; useCache(key, () => load(id))`,
    `const key = load.key(id); useCache([...key, page], () => load(id, page))`,
    `const key = useMemo(() => ['a', id], [id]); useCache(key, () => load(id))`,
    `const filter = { page }; useCache(['a', filter], () => load(page))`,
    `useCache(cacheKey, () => load(id)); useCache(props.cacheKey, () => load(id))`,
    // Values that a key has no use for.
    `useCache('a', () => load(base, window.name, Page))`,
    `const [, set] = useState(); const ref = React.useRef(); useCache(() => load(set, ref.current), [])`,
    `const [, dispatch] = useReducer(load); useCache(() => dispatch(), [])`,
    `const store = useCacheStore(); const [run] = useMutation(load); useCache(() => store.get(run), [])`,
    'const size = 10, url = `/a/${id}`; useCache([id], () => load(url, size))',
    `useCache(['a', id], () => onLoad(id))`,
    `useCache('a', function again(id) { const page = 1; return again(id, page, arguments); })`,
    `let last; useCache('a', () => { last = 1; })`,
    `const a = () => b(id), b = () => a(); useCache(['a', id], () => a())`,
    `const a = [...b], b = [...a]; useCacheAll(a); useCache(a, () => load(b))`,
    `useCacheAll(ids.map((id) => [['a', id], () => load(id)]))`,
    // Functions that only share a hook's name.
    `const useCache = load; useCache('a', () => load(id))`,
    `api.useCache('a', () => load(id))`,
  ].map(accepts),
  `import { useCache } from 'other'; (id) => useCache('a', () => id)`,
  { ...accepts(`useCache(['a', id], () => api.get(id))`), options: [{ ignore: ['api'] }] },
];

const invalid = [
  ...['useCache', 'useCacheState', 'useCachePages', 'useCachePagesState'].map((hook) =>
    rejects(`${hook}(['a'«, id»], ({ cursor }) => load(id, cursor), {})`, 'id'),
  ),
  ...['useCache', 'useCacheState'].map((hook) =>
    rejects(`${hook}(() => load(id, page), [«id, page»])`, 'id, page', 'deps'),
  ),
  ...['useCacheAll', 'useCacheAllState'].flatMap((hook) => [
    rejects(`${hook}([[load, [id]], [['a'«, id»], () => load(id)]])`, 'id'),
    rejects(`${hook}(ids.map((each) => [['a'«, each»], () => load(each)]))`, 'each'),
  ]),
  rejects(`useCacheAll([...ids.map((n) => { if (n) return [[n«, id»], () => n + id]; })])`, 'id'),
  rejects(`const items = [page ? [['a'«, id»], () => id] : [load]]; useCacheAll(items)`, 'id'),
  // What is read.
  rejects(`const [n] = useState(id); useCache([id«, n»], async function () { load(n); })`, 'n'),
  rejects(`const now = Date.now(); useCache(['a'«, now»], () => load(now))`, 'now'),
  rejects(`const next = page + 1; useCache(['a'«, next»], () => load(next))`, 'next'),
  rejects(`let size = 1; if (id) size = 2; useCache(['a'«, size»], () => load(size))`, 'size'),
  rejects(`const isSet = id > 0; useCache([isSet«, id»], () => load(id))`, 'id'),
  rejects(`useCache(['a'«, id»], () => load().then(() => ({ id, again: id })))`, 'id'),
  rejects(`useCache(['a'«, id»], (context, size = id) => load(size))`, 'id'),
  rejects(`function get() { return load(id); } useCache(['a'«, id»], () => get())`, 'id'),
  rejects(`const get = useCallback(() => load(id), [id]); useCache(['a'«, id»], get)`, 'id'),
  rejects(`useCache(() => onLoad(api.get()), [«onLoad, api»])`, 'onLoad, api', 'deps'),
  // Paths.
  rejects(`useCache([user.id«, user.name»], () => load(user.id, user.name))`, 'user.name'),
  rejects(`useCache([user.id«, user»], () => load(user.name, user))`, 'user'),
  rejects(`useCache([ids.length«, ids, page»], () => load(ids[page]))`, 'ids, page'),
  rejects(`useCache(['a'«, user?.tags[0]»], () => load(user?.tags[0]))`, 'user?.tags[0]'),
  rejects(`useCache([id«, props?.user?.id»], () => id && load(props.user.id))`, 'props?.user?.id'),
  // Skipping and choosing.
  rejects(`useCache(id && ['a'«, id»], () => load(id))`, 'id'),
  rejects(`useCache(id ? ['a'«, id»] : null, () => load(id))`, 'id'),
  rejects(`useCache(page ? ['a', id] : ['b'«, id»], () => load(id))`, 'id'),
  rejects(`useCache(() => load(id), id && [«id»])`, 'id', 'deps'),
  // Where the fix goes.
  rejects(`useCache(«[»'a'«, id]», () => load(id))`, 'id'),
  rejects('useCache(«[»`a/${page}`«, id]», () => load(id))', 'id'),
  rejects(`useCache(['a', (page),« id,» /* last */], () => load(id))`, 'id'),
  rejects(`useCache(['a', (page)«, id» /* last */], () => load(id))`, 'id'),
  rejects(`useCache((first) => load(first, id), [page«, id»])`, 'id', 'deps'),
  // No fix where it could break the program.
  rejects(`useCache(LIST_KEY, () => load(id))`, 'id'),
  rejects(`useCache(load.key(page), () => load(id))`, 'id'),
  rejects(`const key = ['a']; useCache(key, () => load(id))`, 'id'),
  rejects(`useCache(['a'], () => load(later)); const later = load();`, 'later'),
  rejects(`const get = () => id; useCacheAll(ids.map((id) => [['a'], get]))`, 'id'),
  rejects(`useCache((size = 5) => load(size, id), [])`, 'id', 'deps'),
  rejects(`useCache((...all) => load(all, id), [page])`, 'id', 'deps'),
  fixes(component(`useCache(['a'], () => api.get())`), {
    ...problem('api'),
    suggestions: [
      { ...problem('api', 'add'), output: component(`useCache(['a', api], () => api.get())`) },
    ],
  }),
  // Imports.
  ...[
    [`import { useCache as use } from 'react-keyed-cache'`, 'use'],
    [`import * as all from 'react-keyed-cache'`, 'all.useCache'],
    [`const { useCache: use } = require('react-keyed-cache')`, 'use'],
    [`const all = require('react-keyed-cache')`, 'all.useCache'],
    [`import { useCache } from '@/cache'`, 'useCache'],
  ].map(([imports, hook]) => ({
    ...fixes(`${imports}; (id) => ${hook}(['a'«, id»], () => id)`, problem('id')),
    options: [{ modules: ['@/cache'] }],
  })),
];

describe('on JavaScript', () => {
  const commonJs = {
    code: `const { useCache } = require('react-keyed-cache'), url = get(); () => useCache('a', () => url)`,
    languageOptions: { sourceType: 'commonjs' as const },
  };
  new RuleTester().run('complete-keys', rule, { valid: [...valid, commonJs], invalid });
});

describe('on TypeScript', () => {
  const languageOptions = { parser: typescript.parser };
  new RuleTester({ languageOptions }).run('complete-keys', rule, {
    valid: [
      ...valid,
      ...[
        `type Row = { id: number }; useCache('a', (): Row => load<Row>())`,
        `useCache('a', () => load<typeof user, typeof user.id>() as typeof page)`,
        `enum Kind { A } useCache('a', () => load(Kind.A))`,
        `useCache(['a', user!.id] as const, () => load((user as User).id))`,
        `const ref = useRef<number>(0) as Ref; useCache(() => ref.current!, [])`,
      ].map(accepts),
    ],
    invalid: [
      ...invalid,
      rejects(`useCache<Row>(['a'«, id»] as const, (() => load(id!)) satisfies Loader)`, 'id'),
      rejects(`useCache(['a'«, user?.id»], () => load(user!.id))`, 'user?.id'),
      rejects(`useCacheAll(ids.map((n: number) => [['a'«, n»], () => n] as const))`, 'n'),
      {
        ...rejects(`useCache(['a'«, id»], () => <user.Card id={id} />)`, 'id'),
        filename: 'page.tsx',
      },
    ],
  });
});
