import { streamed, useCache } from 'react-keyed-cache';
import { describe, expectTypeOf, it } from 'vitest';

declare function tokens(question: string): AsyncGenerator<string>;
declare function prices(symbol: string): Promise<ReadableStream<{ price: number }>>;

describe('streamed', () => {
  it('has the type of a chunk without a reducer', () => {
    const getPrice = streamed('price', prices, {
      live: true,
      tags: ({ price }) => [price.toFixed()],
    });
    expectTypeOf(getPrice).parameters.toEqualTypeOf<[symbol: string]>();
    expectTypeOf(useCache(getPrice, ['ACME'])[0]).toEqualTypeOf<{ price: number }>();
    expectTypeOf(streamed('token', tokens)('why')).toEqualTypeOf<Promise<string>>();
  });

  it('adds no undefined to the chunks of a ReadableStream', () => {
    const getPrice = streamed('price', prices, { live: true });
    const getMaybe = streamed('maybe', () => new ReadableStream<number | undefined>());
    expectTypeOf(getPrice('ACME')).toEqualTypeOf<Promise<{ price: number }>>();
    expectTypeOf(getMaybe()).toEqualTypeOf<Promise<number | undefined>>();
  });

  it('has the type of the initial value with one', () => {
    const getText = streamed('text', tokens, {
      initial: '',
      reduce: (text, token) => text + token,
    });
    const getLengths = streamed('lengths', (question: string) => tokens(question), {
      initial: [] as number[],
      reduce: (lengths, token) => [...lengths, token.length],
    });
    expectTypeOf(getText('why')).toEqualTypeOf<Promise<string>>();
    expectTypeOf(getLengths('why')).toEqualTypeOf<Promise<number[]>>();
  });

  it('rejects wrong shapes', () => {
    // @ts-expect-error A list is no stream.
    streamed('list', async () => ['a']);
    // @ts-expect-error The reducer returns a string for a number.
    streamed('count', tokens, { initial: 0, reduce: (_: number, token: string) => token });
    // @ts-expect-error A reducer needs an initial value.
    streamed('text', tokens, { reduce: (text: string, token: string) => text + token });
    // @ts-expect-error Without a reducer, the initial value is a chunk.
    streamed('token', tokens, { initial: 0 });
  });
});
