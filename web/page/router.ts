// Keeps the views, the key and the address in step.
//
// An entry in the browser's history also records which key was in use, by a number that means
// nothing outside this tab. That is how Back and Forward find a key that no link can hold.

import { actions, button, fill, h } from "./dom";
import { keybar } from "./keybar";
import { AS_EXAMPLE, type Keyring } from "./keyring";
import { pick, type View } from "./lab";
import type { Fields } from "./protocol";

interface Visit {
  key?: string;
  /** Whether the link alone could not make that key again. */
  isHeld?: boolean;
}

interface Tab {
  view: View;
  link: HTMLAnchorElement;
  section: HTMLElement;
  isOpened: boolean;
}

// A plus is a plus, as in 2^16+1, and not a space.
const parse = (query: string): Fields =>
  Object.fromEntries(new URLSearchParams(query.replaceAll("+", "%2B")));
const queryOf = (inputs: Fields): string =>
  new URLSearchParams(inputs).toString().replaceAll("+", "%20");
const addressOf = (name: string, query: string): string => `#${name}${query && "?"}${query}`;

export class Router {
  private readonly tabs: Tab[] = [];
  private readonly bar: HTMLElement;
  private readonly alert = h("div", { class: "card", role: "alert" });
  private active?: Tab;

  constructor(
    private readonly keyring: Keyring,
    private readonly main: HTMLElement,
    private readonly nav: HTMLElement,
  ) {
    this.bar = keybar(keyring);
    main.append(this.alert);
  }

  start(views: View[]): void {
    for (const view of views) {
      const heading = [h("h2", {}, view.title), h("p", { class: "blurb" }, view.blurb)];
      const section = h(
        "section",
        { id: `${view.name}-view`, hidden: "" },
        ...heading,
        ...view.content,
      );
      const link = this.nav.appendChild(h("a", { href: `#${view.name}` }, view.title));
      this.tabs.push({ view, link, section: this.main.appendChild(section), isOpened: false });
    }
    this.keyring.listen(() => {
      this.active?.view.follow?.();
      this.remember();
    });
    addEventListener("popstate", () => {
      this.visit();
    });
    this.visit();
  }

  remember(): void {
    for (const { view, link, isOpened } of this.tabs)
      link.href = addressOf(view.name, isOpened ? queryOf(view.inputs()) : "");
    const { current, isGone } = this.keyring;
    const visit: Visit = { key: current?.id, isHeld: current ? !current.recipe : isGone };
    if (this.active) history.replaceState(visit, "", this.active.link.href);
  }

  private visit(): void {
    const [, name = "", query = ""] = /^#([^?]*)\??(.*)/s.exec(location.hash) ?? [];
    const [visit, inputs] = [history.state as Visit | null, parse(query)];
    const tab = name ? this.tabs.find(({ view }) => view.name === name) : this.tabs[0];
    const unknown = Object.keys(inputs).find((option) => !tab?.view.options.includes(option));
    // While no view is active, a change of key neither runs one nor rewrites the address.
    this.active = undefined;
    for (const other of this.tabs) {
      other.section.hidden = other !== tab || unknown !== undefined;
      other.link.setAttribute("aria-current", other === tab ? "page" : "false");
    }
    fill(this.alert);
    if (!tab || unknown !== undefined) {
      this.refuse(tab?.view, unknown ?? name, inputs);
      return;
    }

    const { view } = tab;
    document.title = `${view.title} · rsalab`;
    if (view.follow) tab.section.querySelector(".blurb")?.after(this.bar);
    const isRestored = visit !== null && view.follow !== undefined && this.restore(visit);
    const isUnchanged = tab.isOpened && queryOf(inputs) === queryOf(view.inputs());
    [this.active, tab.isOpened] = [tab, true];
    if (isUnchanged) view.follow?.();
    else view.open(inputs, isRestored ? "restored" : visit ? "history" : "link");
  }

  /** Gives whether the key is settled, so that the link must not make one. */
  private restore({ key: id = "", isHeld }: Visit): boolean {
    const key = this.keyring.find(id);
    // The example never displaces a key that someone has chosen.
    if (key && (key.source !== AS_EXAMPLE || !this.keyring.current)) this.keyring.use(key);
    else if (!key && isHeld) this.keyring.lose();
    return Boolean(key ?? isHeld);
  }

  private refuse(view: View | undefined, unknown: string, inputs: Fields): void {
    const names = view?.options ?? this.tabs.map((tab) => tab.view.name);
    const what = view ? `an option of ${view.title}` : "a view";
    const goOn = (): void => {
      location.hash = view ? addressOf(view.name, queryOf(pick(inputs, names))) : "#derive";
    };
    fill(
      this.alert,
      h(
        "p",
        { class: "error" },
        `The link has “${unknown}”, which is not ${what}. Choose from ${names.join(", ")}.`,
      ),
      actions(button("Go on without it", goOn)),
    );
  }
}
