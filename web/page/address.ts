// The address, which is the page's only state: a view, that view's inputs, and the name of a key.

import type { Fields } from "./protocol";

/**
 * The name of a key is one of these:
 *
 * - `{ key }`: the fingerprint of a key that was pasted or made without a seed. Only this tab has it.
 * - `{ key: "none" }`: no key, because the last file that was given did not open.
 * - `{ bits, e, seed }`: a key to generate.
 * - `{ n, e, d }`, where e or d may be empty: numbers to use as they are. Nothing is factored.
 * - any other of Derive's fields: the key that they give.
 */
export type KeyName = Fields;

export interface Address {
  view: string;
  inputs: Fields;
  key: KeyName;
}

/** What the address must know of a view. */
export interface Place {
  /** As it is in the address. */
  name: string;
  /** What a link to it may name, besides a key. */
  options: string[];
  /** The key that the view's own inputs name, if they name one. */
  keyIn?: (inputs: Fields) => KeyName | undefined;
  /** The inputs, changed so that they go with this key. */
  withKey?: (inputs: Fields, key: KeyName) => Fields;
}

export const EXAMPLE: KeyName = { p: "61", q: "53", e: "17" };
export const NO_KEY: KeyName = { key: "none" };
export const NUMBERS = ["p", "q", "n", "phi", "e", "d", "dp", "dq"];
export const DERIVE_OPTIONS = [...NUMBERS, "backend", "totient"];
export const RECIPE = [...DERIVE_OPTIONS, "bits", "seed"];
/** Where a view's inputs do not name its key, these do, as in `key.p=61`. */
export const KEY_OPTIONS = ["key", ...RECIPE.map((name) => `key.${name}`)];

export const filter = (fields: Fields, keep: (name: string, value: string) => boolean): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([name, value]) => keep(name, value)));
/** Those that are named and not empty. */
export const pick = (fields: Fields, names: string[]): Fields =>
  filter(fields, (name, value) => names.includes(name) && value !== "");
export const omit = (fields: Fields, names: string[]): Fields =>
  filter(fields, (name) => !names.includes(name));
export const isEmpty = (fields: Fields): boolean => Object.keys(fields).length === 0;
/** The same text for the same fields, in whatever order they are. */
export const identity = (fields: Fields): string => JSON.stringify(Object.entries(fields).sort());
export const same = (a: Fields, b: Fields): boolean => identity(a) === identity(b);

export const isHeld = (key: KeyName): boolean => "key" in key;
export const isGenerated = (key: KeyName): boolean => "bits" in key || "seed" in key;
export const isRandom = (key: KeyName): boolean => isGenerated(key) && !key.seed;
export const isBare = (key: KeyName): boolean =>
  "e" in key && "d" in key && isEmpty(omit(key, ["n", "e", "d"]));

/** The n that the name gives with no help from the library, or else the empty text. */
export function modulusOf({ n, p = "", q = "" }: KeyName): string {
  return n ?? (/^\d+,\d+$/.test(`${p},${q}`) ? String(BigInt(p) * BigInt(q)) : "");
}

/** The name of the view, and all that follows it. A plus is a plus, as in 2^16+1, and not a space. */
export function split(hash: string): [string, Fields] {
  const [, name = "", query = ""] = /^#([^?]*)\??(.*)/s.exec(hash) ?? [];
  return [name, Object.fromEntries(new URLSearchParams(query.replaceAll("+", "%2B")))];
}

export function join(name: string, query: Fields): string {
  const text = new URLSearchParams(query).toString().replaceAll("+", "%20");
  return `#${name}${text && "?"}${text}`;
}

export function read(place: Place, query: Fields): Address {
  const inputs = omit(query, KEY_OPTIONS);
  const named = Object.entries(omit(query, place.options)).map(
    ([name, value]) => [name.replace("key.", ""), value] as const,
  );
  const key = named.length > 0 ? Object.fromEntries(named) : (place.keyIn?.(inputs) ?? EXAMPLE);
  return { view: place.name, inputs, key };
}

export function write(place: Place, inputs: Fields, key: KeyName): string {
  const named = Object.entries(key).map(
    ([name, value]) => [name === "key" ? name : `key.${name}`, value] as const,
  );
  const isImplied = same(read(place, inputs).key, key);
  return join(place.name, isImplied ? inputs : { ...inputs, ...Object.fromEntries(named) });
}
