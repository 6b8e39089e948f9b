// From the name of a key to the key. It also holds the keys that no link can make again.

import {
  identity,
  isBare,
  isGenerated,
  isHeld,
  isRandom,
  modulusOf,
  type KeyName,
} from "./address";
import { Engine, isValidNumber } from "./engine";
import type { Facts, Fields, Key, Notice, Outcome, Refusal } from "./protocol";

export interface Found {
  key: Key;
  /** What was said when it was generated. */
  notices?: Notice[];
  /** What is wrong with the file that it came from. */
  warnings?: string[];
  /** The description of the file that it came from. */
  facts?: Facts;
  /** The settings that made it, if it is a random key. */
  recipe?: KeyName;
}

export type Lookup = Found | { refusal: Refusal } | { isMissing: true };

export const CANCELLED: Refusal = { message: "Cancelled.", field: null };

export class Keyring {
  /** Why the address names no key, if this tab knows. */
  whyNone?: "opening" | { message: string };
  /** By fingerprint. They last as long as the tab does. */
  private readonly held = new Map<string, Found>();
  /** What each other name gave. It only saves doing the work again. */
  private readonly made = new Map<string, Lookup>();
  private readonly engine = new Engine();
  private work?: { id: string; done: Promise<unknown> };

  /** The answer, if it takes no work. */
  peek(name: KeyName): Lookup | undefined {
    if (isHeld(name)) return this.held.get(name.key ?? "") ?? { isMissing: true };
    return isBare(name) ? { key: bare(name) } : this.made.get(identity(name));
  }

  /** Gives `undefined` if work on another key has taken its place. */
  async find(name: KeyName): Promise<Lookup | undefined> {
    const id = identity(name);
    if (this.peek(name)) return this.peek(name);
    if (this.work?.id !== id) {
      const call = this.engine.call(isGenerated(name) ? "keygen" : "derive", name);
      const done = call.then((outcome) => {
        if (this.work?.done === done) this.work = undefined;
        if (outcome) this.learn(name, outcome);
      });
      this.work = { id, done };
    }
    await this.work.done;
    return this.peek(name);
  }

  learn(name: KeyName, outcome: Outcome<Found>): void {
    this.made.set(identity(name), lookupOf(name, outcome));
  }

  /** Makes the next `find` do the work afresh. */
  forget(name: KeyName): void {
    this.made.delete(identity(name));
  }

  /** Stops any work that is not on this key. */
  attendTo(name: KeyName): void {
    if (this.work?.id === identity(name)) return;
    this.work = undefined;
    this.engine.cancel();
  }

  cancel(name: KeyName): void {
    this.learn(name, { refusal: CANCELLED });
    this.attendTo({});
  }

  /** Keeps a key in this tab, and gives its name. */
  hold(found: Found): KeyName {
    const key = `${found.key.fingerprint ?? ""}${found.key.d || found.key.isSet ? "" : ":public"}`;
    this.held.set(key, found);
    return { key };
  }

  /** A name that will always give the same key. Once a random key is made, that is its fingerprint. */
  lasting(name: KeyName): KeyName {
    const made = isRandom(name) && this.peek(name);
    return made && "key" in made ? this.hold({ ...made, recipe: name }) : name;
  }

  /** The held keys that would add something to the one in use, the newest first. */
  others(used?: Key): [KeyName, Key][] {
    const isInUse = ({ n, e, d, text, isSet }: Key): boolean =>
      isSet ? text === used?.text : n === used?.n && e === used.e && (!d || !!used.d);
    const others = [...this.held].filter(([, { key }]) => !isInUse(key)).reverse();
    return others.map(([name, { key }]) => [{ key: name }, key]);
  }
}

function lookupOf(name: KeyName, outcome: Outcome<Found>): Lookup {
  if ("value" in outcome) return { key: outcome.value.key, notices: outcome.value.notices };
  // A d that does not suit the primes can still be used with n, as any typed d can.
  const n = modulusOf(name);
  const hasD = isValidNumber("derive", "d", name.d ?? "");
  if (outcome.refusal.field === "d" && hasD && n) return { key: bare({ ...name, n }) };
  return { refusal: outcome.refusal };
}

function bare({ n = "", e = "", d = "" }: KeyName): Key {
  const parts = [e && `e = ${e.length > 12 ? "…" : e}`, d ? "its d" : "no d"];
  return { name: `key with ${parts.filter(Boolean).join(" and ")}`, n, e, d };
}

/** How the library is told which key. */
export const keyFields = ({ text, n, e, d }: Key): Fields => (text ? { key: text } : { n, e, d });
