// What may be in the browser's address, and what may be in a copied link.

import { filter, join, KEY_OPTIONS, omit, split } from "./address";
import { isValid } from "./engine";

/** The inputs of Messages that can hold any text. Someone may paste a secret into one by mistake. */
const FREE_TEXT = ["int", "text", "digest", "message", "signature", "label", "answer"];
/** Shorter than one line of a PEM. */
const LONGEST_MESSAGE = 48;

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
    const isLong = view === "messages" && FREE_TEXT.includes(name) && text.length > LONGEST_MESSAGE;
    return !isLong && isValid(view, name, text);
  });

/** For a link that the user asks for. It has a long message too, and a key only if its view uses one. */
export function shared(hash: string, usesKey: boolean): string {
  const [view, query] = split(hash);
  return blanking(usesKey ? hash : join(view, omit(query, KEY_OPTIONS)), isValid);
}
