// The one key that every view uses, and the earlier ones, which last as long as the tab does.

import type { Fields, Key } from "./protocol";

export interface CurrentKey extends Key {
  readonly id: string;
  /** Where it came from, as words that follow its name. */
  readonly source: string;
  /** The fields that make it again. A key that was pasted, or made without a seed, has none. */
  readonly recipe?: Fields;
}

export const EXAMPLE: Fields = { p: "61", q: "53", e: "17" };
export const AS_EXAMPLE = "the example";

export class Keyring {
  /** Absent at first, and when the page has been reloaded on a key that had no recipe. */
  current?: CurrentKey;
  isGone = false;
  isGenerating = false;
  private readonly all = new Map<string, CurrentKey>();
  private readonly listeners: (() => void)[] = [];

  listen(listener: () => void): void {
    this.listeners.push(listener);
  }

  find(id: string): CurrentKey | undefined {
    return this.all.get(id);
  }

  /** The keys that were made or opened, and that nothing else could bring back. */
  earlier(): CurrentKey[] {
    const isKept = ({ recipe, source }: CurrentKey): boolean => !recipe && source.endsWith("Keys");
    return [...this.all.values()].filter((key) => key !== this.current && isKept(key)).reverse();
  }

  /** Gives a key its identity. It is not in use until it is passed to `use`. */
  add(key: Key, source: string, recipe?: Fields): CurrentKey {
    const added = { ...key, id: Math.random().toString(36), source, recipe };
    this.all.set(added.id, added);
    return added;
  }

  use(key: CurrentKey): void {
    if (key === this.current) return;
    [this.current, this.isGone] = [key, false];
    this.announce();
  }

  lose(): void {
    [this.current, this.isGone] = [undefined, true];
    this.announce();
  }

  setGenerating(isGenerating: boolean): void {
    this.isGenerating = isGenerating;
    this.announce();
  }

  private announce(): void {
    for (const listener of this.listeners) listener();
  }
}

/** How the library is told which key. */
export const keyFields = ({ text, n, e, d }: Key): Fields => (text ? { key: text } : { n, e, d });
