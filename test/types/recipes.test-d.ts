import { useCache } from 'react-keyed-cache';
import { expectTypeOf, test } from 'vitest';
import * as hono from '../recipes/code/hono';
import * as openapi from '../recipes/code/openapi';
import * as trpc from '../recipes/code/trpc';

type User = { id: number; name: string };

test("a typed client's result reaches the hook with no annotation", function useUsers() {
  expectTypeOf(useCache(trpc.getUser, [1])[0]).toEqualTypeOf<User>();
  expectTypeOf(useCache(openapi.getUser, [1])[0]).toEqualTypeOf<User>();
  expectTypeOf(useCache(hono.getUser, [1])[0]).toEqualTypeOf<User>();
});
