import { cache, cached, derived, useCache, type KeyParts, type Read } from 'react-keyed-cache';
import { describe, expectTypeOf, it } from 'vitest';

const getUser = cached('user', async (id: number) => ({ id, teamId: 'core' }));
const getTeamById = cached('teamById', async (id: string) => ({ id, size: 3 }));

describe('derived', () => {
  const getSize = derived('size', async (read, userId: number) => {
    const user = await read(getUser, [userId]);
    return (await read(getTeamById, [user.teamId])).size;
  });

  it('infers its arguments and its value', () => {
    expectTypeOf(getSize).parameters.toEqualTypeOf<[userId: number]>();
    expectTypeOf(getSize(1)).toEqualTypeOf<Promise<number>>();
    expectTypeOf(useCache(getSize, [1])[0]).toEqualTypeOf<number>();
    expectTypeOf(cache.get(getSize.key(1))).toEqualTypeOf<number | undefined>();
    expectTypeOf(cache.entries()[0]!.inputs).toEqualTypeOf<readonly KeyParts[] | undefined>();
  });

  it('types a key with a function, and the value in options', () => {
    const getText = derived('text', (read) => read('name', () => 'Ada'), {
      tags: (value) => [value.toUpperCase()],
    });
    expectTypeOf(getText()).toEqualTypeOf<Promise<string>>();
  });

  it('rejects wrong arguments', () => {
    const misuse = (read: Read): void => {
      // @ts-expect-error The id is a number.
      void read(getUser, ['1']);
      // @ts-expect-error The id is missing.
      void read(getUser);
    };
    derived('misuse', misuse);
    // @ts-expect-error The id is a number.
    useCache(getSize, ['1']);
  });
});
