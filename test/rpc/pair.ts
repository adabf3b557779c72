/** Two ends of a link in memory. */
export function pair() {
  const [there, back] = [new TransformStream(), new TransformStream()];
  return [
    { readable: back.readable, writable: there.writable },
    { readable: there.readable, writable: back.writable },
  ];
}

export async function take(iterable, count) {
  const items = [];
  for await (const item of iterable) if (items.push(item) === count) break;
  return items;
}

export const refusal = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`expected a refusal, got ${value}`)),
    (error) => error,
  );
