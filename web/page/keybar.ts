// The line that says which key is in use, and offers back any that it replaced.

import { actions, button, fill, h } from "./dom";
import type { CurrentKey, Keyring } from "./keyring";

const MOST_OFFERED = 4;

const label = ({ name, n }: CurrentKey): string =>
  `${name}, n = ${n.length > 12 ? `${n.slice(0, 8)}…` : n}`;

export function keybar(keyring: Keyring): HTMLElement {
  const bar = h("div", { class: "keybar", "aria-live": "polite" });
  keyring.listen(() => {
    const { current, isGone, isGenerating } = keyring;
    const restore = (key: CurrentKey): HTMLElement =>
      button(
        `Go back to the ${label(key)}`,
        () => {
          keyring.use(key);
        },
        { class: "quiet" },
      );
    const earlier = keyring.earlier().slice(0, MOST_OFFERED);
    fill(
      bar,
      current && h("p", {}, "In use: ", h("strong", {}, label(current)), ` (${current.source}).`),
      isGone &&
        h(
          "p",
          { class: "notice warning" },
          "The key that was in use is gone. A key that is pasted, or made without a seed, lasts only until the page is reloaded. Open it again, make another, or type its numbers.",
        ),
      isGenerating && h("p", {}, "A new key is being made, and will take its place."),
      earlier.length > 0 && actions(...earlier.map(restore)),
    );
  });
  return bar;
}
