/** A map that forgets its oldest keys, so that no sender can make it grow without end. */
export class RecentMap<Value> extends Map<string, Value> {
  constructor(private readonly capacity: number) {
    super();
  }

  override set(key: string, value: Value): this {
    this.delete(key);
    if (this.size >= this.capacity) this.delete(this.keys().next().value as string);
    return super.set(key, value);
  }
}
