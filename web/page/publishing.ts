// What may be in the browser's address, and what may be in a copied link.

import { filter, join, KEY_OPTIONS, omit, split } from "./address";
import { isValidNumber } from "./engine";

/** Shorter than one line of a PEM. Someone may paste a secret into any field by mistake. */
const LONGEST_TEXT = 48;
/** The page itself writes these: a key's fingerprint, and the names of a chart's lines. */
const NOT_TYPED = ["key", "lines"];

/** The address, with each text that `isKept` refuses left empty. */
function blanking(
  hash: string,
  isKept: (view: string, name: string, text: string) => boolean,
): string {
  const [view, query] = split(hash);
  const dropped = Object.keys(filter(query, (name, text) => !isKept(view, name, text)));
  const blanks = Object.fromEntries(dropped.map((name) => [name, ""]));
  return dropped.length > 0 ? join(view, { ...query, ...blanks }) : hash;
}

/** For the address and the history, which are written without the user's asking. */
export const published = (hash: string): string =>
  blanking(hash, (view, name, text) => {
    if (text === "" || NOT_TYPED.includes(name)) return true;
    return isValidNumber(view, name, text) ?? text.length <= LONGEST_TEXT;
  });

/** For a link that the user asks for. It has long text too, and a key only if its view uses one. */
export function shared(hash: string, usesKey: boolean): string {
  const [view, query] = split(hash);
  const whole = usesKey ? hash : join(view, omit(query, KEY_OPTIONS));
  return blanking(whole, (_, name, text) => isValidNumber(view, name, text) ?? true);
}
