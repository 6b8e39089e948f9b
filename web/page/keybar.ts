// What the page says about the key in use.

import {
  EXAMPLE,
  isBare,
  isGenerated,
  isHeld,
  isRandom,
  NO_KEY,
  same,
  type KeyName,
} from "./address";
import { actions, button, copyButton, h, type Child } from "./dom";
import { CANCELLED, type Keyring } from "./keyring";
import type { Key } from "./protocol";

const MOST_OFFERED = 4;
const MISSING =
  "The key is not in the link, so nothing is computed. A key that was pasted, or made without a seed, stays only in its own tab, until that tab is reloaded.";

interface Controls {
  use: (key: KeyName) => void;
  cancel: () => void;
  /** Goes to the box that asks for a key. */
  open: () => void;
}

const label = ({ name, n }: Key): string =>
  n ? `${name}, n = ${n.length > 12 ? `${n.slice(0, 8)}…` : n}` : name;

function source(name: KeyName): string {
  if (isHeld(name)) return "held only in this tab";
  if (isGenerated(name)) return "made from its seed";
  if (isBare(name)) return "as typed";
  return same(name, EXAMPLE) ? "the example" : "derived from the numbers given";
}

export function keybar(keyring: Keyring, name: KeyName, { use, cancel, open }: Controls): Child[] {
  const lookup = keyring.peek(name);
  const offer = (text: string, key: KeyName): HTMLElement =>
    button(
      text,
      () => {
        use(key);
      },
      { class: "quiet" },
    );
  const used = lookup && "key" in lookup ? lookup.key : undefined;
  const offers = keyring
    .others(used)
    .slice(0, MOST_OFFERED)
    .map(([own, key]) => offer(`Go back to the ${label(key)}`, own));
  let line: HTMLElement;
  if (used) {
    line = h("p", {}, "In use: ", h("strong", {}, label(used)), ` (${source(name)}).`);
  } else if (!lookup) {
    line = h(
      "p",
      {},
      isRandom(name) ? "A new random key is being made." : "The key is being made.",
    );
    if (isGenerated(name)) offers.unshift(button("Cancel", cancel));
  } else if ("refusal" in lookup) {
    const isCancelled = lookup.refusal === CANCELLED;
    line = h(
      "p",
      {},
      `No key is in use: ${isCancelled ? "making it was cancelled" : "these inputs do not give one"}.`,
    );
    if (isCancelled) offers.unshift(offer("Make it after all", name));
  } else if (same(name, NO_KEY)) {
    const why = keyring.whyNone;
    line =
      why === "opening"
        ? h("p", { "aria-busy": "true" }, "The key is being opened.")
        : h(
            "p",
            { class: "notice warning" },
            "No key is in use: the last file that was given did not open.",
            why && h("span", { class: "cause" }, ` The reason: ${why.message}.`),
          );
    offers.unshift(button("Open a key", open), offer("Use the example", EXAMPLE));
  } else {
    const fingerprint = (name.key ?? "").replace(":public", "");
    line = h(
      "p",
      { class: "notice warning" },
      `${MISSING} Open it again. Its fingerprint is `,
      h("code", {}, fingerprint),
      ".",
    );
    offers.unshift(button("Open the key", open), offer("Use the example", EXAMPLE));
  }
  const warnings = lookup && "key" in lookup ? (lookup.warnings ?? []) : [];
  return [
    line,
    ...warnings.map((text) => h("p", { class: "notice warning" }, `Warning: ${text}.`)),
    offers.length > 0 && actions(...offers),
  ];
}

export function linkButton(link: () => string, name: () => KeyName): HTMLElement {
  const copied = (): string =>
    isHeld(name()) || isRandom(name())
      ? "Copied, but the key is not in the link: send its file too"
      : "Copied";
  return actions(copyButton("Copy link", link, copied));
}
