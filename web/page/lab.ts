// What the views share.

import type { Choice } from "./form";
import type { Backend, Fields, Key } from "./protocol";

export const EXAMPLE: Fields = { p: "61", q: "53", e: "17" };

export interface CurrentKey extends Key {
  /** The fields that make it again. A key that was pasted, or made without a seed, has none. */
  recipe?: Fields;
}

export interface Lab {
  backends: Backend[];
  key?: CurrentKey;
  /** Records the inputs of a view in its link, and in the address if it is showing. */
  remember: (view: string, inputs: Fields) => void;
}

export interface View {
  /** As it is in the address. */
  name: string;
  title: string;
  blurb: string;
  content: HTMLElement[];
  /** Takes its inputs from a link. With none, it shows an example. */
  open: (inputs: Fields) => void;
  /** Called on coming back to it with its inputs unchanged. */
  resume?: () => void;
}

export const backendChoices = (lab: Lab): Choice[] => lab.backends.map(({ name }) => [name, name]);
export const isEmpty = (fields: Fields): boolean => Object.keys(fields).length === 0;

export const pick = (fields: Fields, names: string[]): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([name]) => names.includes(name)));
