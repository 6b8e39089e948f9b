// What the views share.

import type { Address, KeyName, Place } from "./address";
import type { Choice } from "./form";
import type { Keyring, Lookup } from "./keyring";
import type { KeyBox, Opener } from "./opener";
import type { Fields, Results } from "./protocol";

export type Lab = Results["choices"] & {
  keyring: Keyring;
  opener: Opener;
  address: () => Address;
  /** Puts what was typed into the address. The view is shown again once the typing pauses. */
  edit: (inputs: Fields, key?: KeyName) => void;
  /** Changes to another key, as a step that Back undoes. */
  use: (key: KeyName) => void;
  /** The key that the address names, or `undefined` if the address changes before it is ready. */
  key: () => Promise<Lookup | undefined>;
  /** Goes to another view with these inputs, and with the key in use. */
  visit: (view: string, inputs: Fields) => void;
  /** Brings the line about the key up to date. */
  announce: () => void;
};

export interface View extends Place {
  title: string;
  blurb: string;
  content: HTMLElement[];
  /** Present if the view uses a key. */
  keyBox?: KeyBox;
  /** The key that a copied link names, where that is not the key in use. */
  keyForLink?: (inputs: Fields) => KeyName | undefined;
  /** The address in another view that a link to this one means, if it means one. */
  forward?: (address: Address) => Address | undefined;
  /** Sets the fields from the address, and computes. Nothing else decides what a view shows. */
  show: (address: Address) => Promise<void>;
}

export const PAPER = "“Fast Fraction-Integer Method for Computing Multiplicative Inverse”";
export const ANSWER = "Check my answer";

export const backendChoices = (lab: Lab): Choice[] => lab.backends.map(({ name }) => [name, name]);
