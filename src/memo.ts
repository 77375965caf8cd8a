/** Remembers a pure function's results by its arguments' JSON. For small tables that many cells share. */
export function memoize<A extends unknown[], R>(compute: (...args: A) => R): (...args: A) => R {
  const known = new Map<string, R>();
  return (...args) => {
    const key = JSON.stringify(args);
    if (!known.has(key)) known.set(key, compute(...args));
    return known.get(key) as R;
  };
}

/** Remembers a function's result for as long as its argument lives. */
export function perObject<K extends object, R>(compute: (key: K) => R): (key: K) => R {
  const known = new WeakMap<K, R>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as R;
  };
}

/** Puts off a computation until its result is first asked for. */
export function lazy<R>(compute: () => R): () => R {
  let known: { result: R } | undefined;
  return () => (known ??= { result: compute() }).result;
}
