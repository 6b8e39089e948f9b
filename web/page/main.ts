// Builds the views, once the library has shown that it runs here.

import { h, onFile } from "./dom";
import { Engine, start as startLibrary } from "./engine";
import { Keyring } from "./keyring";
import type { Lab } from "./lab";
import { Opener } from "./opener";
import { Router } from "./router";
import { compare } from "./views/compare";
import { derive } from "./views/derive";
import { inverse } from "./views/inverse";
import { keys } from "./views/keys";
import { messages } from "./views/messages";
import { power } from "./views/power";
import { tokens } from "./views/tokens";
import { validate } from "./views/validate";

async function start(main: HTMLElement, nav: HTMLElement): Promise<void> {
  const choices = await new Engine().call("choices", {});
  if (!choices || "refusal" in choices) {
    main.append(
      h(
        "p",
        { class: "error", role: "alert" },
        "This browser cannot run the page. It needs WebAssembly with SIMD, as in any browser from 2023 on.",
      ),
    );
    return;
  }
  await startLibrary();
  const [keyring, opener] = [new Keyring(), new Opener(() => lab)];
  const router = new Router(keyring, opener, main, nav);
  const lab: Lab = {
    ...choices.value,
    keyring,
    opener,
    address: router.address.bind(router),
    edit: router.edit.bind(router),
    use: router.use.bind(router),
    key: router.key.bind(router),
    visit: router.visit.bind(router),
    announce: router.announce.bind(router),
  };
  router.start(
    [derive, inverse, power, messages, tokens, keys, validate, compare].map((build) => build(lab)),
  );
  // Left alone, the browser would open a dropped file in place of the page.
  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  onFile(document.documentElement, ({ name }) => {
    router.say(`Nothing was done with ${name}. Drop it on the box that should read it.`);
  });
}

const [main, nav] = [document.querySelector("main"), document.querySelector("nav")];
if (main && nav) void start(main, nav);
