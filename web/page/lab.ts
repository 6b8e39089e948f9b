// What the views share.

import type { Choice } from "./form";
import type { Keyring } from "./keyring";
import type { Fields, Results } from "./protocol";

export type Lab = Results["choices"] & {
  keyring: Keyring;
  /** Brings the address and every view's link up to date. */
  remember: () => void;
};

export interface View {
  /** As it is in the address. */
  name: string;
  title: string;
  blurb: string;
  content: HTMLElement[];
  /** What a link to it may name. */
  options: string[];
  /** What its link says now. */
  inputs: () => Fields;
  /**
   * Takes its inputs from a link. With none, it shows an example. `origin` is "history" if the link
   * is the page's own, and "restored" if the key that it was left with is in use again too.
   */
  open: (inputs: Fields, origin: "link" | "history" | "restored") => void;
  /** For a view that uses the key: brings it up to date with that, if it is not. */
  follow?: () => void;
}

export const PAPER = "“Fast Fraction-Integer Method for Computing Multiplicative Inverse”";
export const DERIVE_OPTIONS = ["p", "q", "n", "phi", "e", "d", "dp", "dq", "backend", "totient"];

export const backendChoices = (lab: Lab): Choice[] => lab.backends.map(({ name }) => [name, name]);
export const isEmpty = (fields: Fields): boolean => Object.keys(fields).length === 0;

/** Those that are named, in that order, and not empty. */
export const pick = (fields: Fields, names: string[]): Fields =>
  Object.fromEntries(names.flatMap((name) => (fields[name] ? [[name, fields[name]]] : [])));

export const hasOnly = (fields: Fields, names: string[]): boolean =>
  Object.keys(fields).every((name) => names.includes(name));

/** Whether a recipe is for Keys, and not for Derive. */
export const generates = (recipe: Fields): boolean => "bits" in recipe || "seed" in recipe;
