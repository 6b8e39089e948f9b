// Builds the views, and keeps them and the address in step.

import { h } from "./dom";
import { Engine } from "./engine";
import type { Lab } from "./lab";
import { compare } from "./views/compare";
import { derive } from "./views/derive";
import { inverse } from "./views/inverse";
import { keys } from "./views/keys";
import { messages } from "./views/messages";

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
  const lab: Lab = {
    backends: choices.value.backends,
    remember(name, inputs) {
      const tab = tabs.find(({ view }) => view.name === name);
      if (!tab) return;
      tab.query = new URLSearchParams(inputs).toString().replaceAll("+", "%20");
      tab.link.href = `#${name}${tab.query && "?"}${tab.query}`;
      if (!tab.section.hidden) history.replaceState(null, "", tab.link.href);
    },
  };
  const tabs = [derive, inverse, messages, keys, compare].map((build) => {
    const view = build(lab);
    const link = nav.appendChild(h("a", { href: `#${view.name}` }, view.title));
    const section = h(
      "section",
      { id: `${view.name}-view`, hidden: "" },
      h("h2", {}, view.title),
      h("p", { class: "blurb" }, view.blurb),
      ...view.content,
    );
    return {
      view,
      link,
      section: main.appendChild(section),
      query: undefined as string | undefined,
    };
  });

  const follow = (): void => {
    const [, name, query = ""] = /^#([^?]*)\??(.*)/s.exec(location.hash) ?? [];
    const wanted = tabs.find(({ view }) => view.name === name) ?? tabs[0];
    for (const tab of tabs) {
      tab.section.hidden = tab !== wanted;
      tab.link.setAttribute("aria-current", tab === wanted ? "page" : "false");
    }
    if (!wanted) return;
    document.title = `${wanted.view.title} · rsalab`;
    // A plus is a plus, as in 2^16+1, and not a space.
    if (wanted.query === query) wanted.view.resume?.();
    else
      wanted.view.open(
        Object.fromEntries(new URLSearchParams((wanted.query = query).replaceAll("+", "%2B"))),
      );
  };
  addEventListener("hashchange", follow);
  follow();
}

const [main, nav] = [document.querySelector("main"), document.querySelector("nav")];
if (main && nav) void start(main, nav);
