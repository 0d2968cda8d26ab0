/** Computes once for each object, which must not change, and forgets along with it. */
export function perObject<Key extends object, Value>(
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** Keeps one value for each owner, for as long as the things that it depends on stay the same. */
export class LatestValues<Value> {
  readonly #latest = new WeakMap<object, { dependencies: unknown[]; value: Value }>();

  get(owner: object, dependencies: unknown[], compute: () => Value): Value {
    const latest = this.#latest.get(owner);
    const isCurrent =
      latest?.dependencies.length === dependencies.length &&
      latest.dependencies.every((each, index) => each === dependencies[index]);
    if (isCurrent) return latest.value;
    const value = compute();
    this.#latest.set(owner, { dependencies, value });
    return value;
  }
}
