// Shows the view that the address names. Every change goes into the address first, and is then read
// back from there, so a link, a reload and Back all show the same thing. Invalid numbers and long text
// stay in the tab's memory, and do not reach the browser's own address and history.

import {
  join,
  KEY_OPTIONS,
  NO_KEY,
  omit,
  read,
  same,
  split,
  write,
  type Address,
  type KeyName,
} from "./address";
import { actions, button, fill, h } from "./dom";
import { STEP } from "./form";
import { keybar, linkButton } from "./keybar";
import type { Keyring, Lookup } from "./keyring";
import type { View } from "./lab";
import type { KeyBox, Opener } from "./opener";
import type { Fields } from "./protocol";
import { published, shared } from "./publishing";

const TYPING_PAUSE_MS = 90;

interface Tab {
  view: View;
  link: HTMLAnchorElement;
  section: HTMLElement;
  /** Where it was left, which is where its link leads back to. */
  left?: Address;
}

export class Router {
  private readonly tabs: Tab[] = [];
  private readonly bar = h("div", { class: "keybar", "aria-live": "polite" });
  private readonly alert = h("div", { class: "card", role: "alert" });
  /** Like `location.hash`, but it has every field's text, and is never held back by the browser. */
  private hash = location.hash;
  /** The whole address behind each one that was published with a field left empty. */
  private readonly drafts = new Map<string, string>();
  private pause: number | undefined;
  private isStep = false;

  constructor(
    private readonly keyring: Keyring,
    private readonly opener: Opener,
    private readonly main: HTMLElement,
    private readonly nav: HTMLElement,
  ) {
    main.append(this.alert);
    main.addEventListener(STEP, () => {
      this.isStep = true;
      queueMicrotask(() => (this.isStep = false));
    });
  }

  start(views: View[]): void {
    for (const view of views) {
      const usesKey = view.keyBox !== undefined;
      const key = (): KeyName => view.keyForLink?.(this.address().inputs) ?? this.address().key;
      const copy = linkButton(
        () =>
          new URL(shared(write(view, this.address().inputs, key()), usesKey), location.href).href,
        () => (usesKey ? key() : {}),
      );
      const section = h(
        "section",
        { id: `${view.name}-view`, hidden: "" },
        h("div", { class: "heading title" }, h("h2", {}, view.title), copy),
        h("p", { class: "blurb" }, view.blurb),
        ...view.content,
      );
      const link = this.nav.appendChild(h("a", {}, view.title));
      this.tabs.push({ view, link, section: this.main.appendChild(section) });
    }
    addEventListener("popstate", () => {
      this.arrive();
    });
    this.arrive();
  }

  /** Shows what the browser's address names. */
  private arrive(): void {
    const draft = this.drafts.get(location.hash);
    this.hash = draft ?? location.hash;
    // A draft was typed in this tab, and stays in the view where it was typed.
    const meant = draft ? undefined : this.tab()?.view.forward?.(this.address());
    const view = this.named(meant?.view)?.view;
    if (meant && view) this.hash = write(view, meant.inputs, meant.key);
    this.show();
  }

  visit(name: string, inputs: Fields): void {
    const view = this.named(name)?.view;
    if (view) location.hash = this.publish(write(view, inputs, this.address().key));
  }

  address(): Address {
    const { view } = this.tab() ?? { view: { name: "", options: [] } };
    return read(view, split(this.hash)[1]);
  }

  edit(inputs: Fields, key = this.address().key): void {
    this.record(inputs, key, this.isStep ? "pushState" : "replaceState");
    this.tab()?.section.setAttribute("aria-busy", "true");
    clearTimeout(this.pause);
    this.pause = window.setTimeout(() => {
      this.record(inputs, key, "replaceState");
      this.show();
    }, TYPING_PAUSE_MS);
  }

  use(key: KeyName): void {
    const { inputs, key: before } = this.address();
    // A file that is being opened has already made its step.
    const how = same(key, before) || same(before, NO_KEY) ? "replaceState" : "pushState";
    this.keyring.forget(key);
    this.record(this.tab()?.view.withKey?.(inputs, key) ?? inputs, key, how);
    this.show();
  }

  async key(): Promise<Lookup | undefined> {
    const hash = this.hash;
    const lookup = await this.keyring.find(this.address().key);
    const [isCurrent, { inputs, key }] = [hash === this.hash, this.address()];
    const lasting = this.keyring.lasting(key);
    // A view that is waiting for the same key will put its fingerprint in the address itself.
    if (lasting !== key && (isCurrent || !this.tab()?.view.keyBox))
      this.record(inputs, lasting, "replaceState");
    this.announce();
    return isCurrent ? lookup : undefined;
  }

  announce(): void {
    const { key } = this.address();
    const cancel = (): void => {
      this.keyring.cancel(key);
    };
    const open = this.opener.focus.bind(this.opener);
    const content = keybar(this.keyring, key, { use: this.use.bind(this), cancel, open });
    fill(this.bar, ...content);
  }

  private named(name?: string): Tab | undefined {
    return this.tabs.find(({ view }) => view.name === name);
  }

  private tab(): Tab | undefined {
    const [name] = split(this.hash);
    return name ? this.named(name) : this.tabs[0];
  }

  private record(inputs: Fields, key: KeyName, how: "pushState" | "replaceState"): void {
    const { view } = this.tab() ?? {};
    if (view) this.hash = write(view, inputs, key);
    const hash = this.publish(this.hash);
    try {
      if (location.hash !== hash) history[how](null, "", hash);
    } catch {
      // Some browsers limit how often this may be done. It is done again when the typing pauses.
    }
    this.opener.follow(key);
    this.link();
  }

  private publish(whole: string): string {
    const hash = published(whole);
    if (hash === whole) this.drafts.delete(hash);
    else this.drafts.set(hash, whole);
    return hash;
  }

  /** Says something that belongs to no view. It goes at the next change. */
  say(text: string): void {
    fill(this.alert, h("p", { class: "error" }, text));
    this.alert.scrollIntoView({ block: "nearest" });
  }

  /** Each link carries the key in use, and the inputs that its view was left with. */
  private link(): void {
    const [now, active] = [this.address(), this.tab()];
    if (active) active.left = now;
    for (const { view, link, left } of this.tabs) {
      const inputs = left?.inputs ?? {};
      const isSameKey = left !== undefined && same(left.key, now.key);
      const own = isSameKey ? inputs : (view.withKey?.(inputs, now.key) ?? inputs);
      link.href = this.publish(write(view, own, now.key));
      this.main.querySelector(`a[data-view=${view.name}]`)?.setAttribute("href", link.hash);
    }
  }

  private show(): void {
    clearTimeout(this.pause);
    const [[name, query], tab] = [split(this.hash), this.tab()];
    const unknown = Object.keys(omit(query, [...(tab?.view.options ?? []), ...KEY_OPTIONS]));
    for (const other of this.tabs) {
      other.section.hidden = other !== tab || unknown.length > 0;
      other.section.removeAttribute("aria-busy");
      other.link.setAttribute("aria-current", other === tab ? "page" : "false");
      other.link.href ||= join(other.view.name, {});
    }
    fill(this.alert);
    if (!tab || unknown.length > 0) {
      this.refuse(tab?.view, (tab && unknown[0]) ?? name, omit(query, unknown));
      return;
    }
    const [{ view, section }, address] = [tab, this.address()];
    document.title = `${view.title} · rsalab`;
    if (view.keyBox) this.placeKey(view.keyBox, section);
    this.keyring.attendTo(address.key);
    this.opener.follow(address.key);
    this.link();
    this.announce();
    void view.show(address);
  }

  private placeKey(box: KeyBox, section: HTMLElement): void {
    this.opener.moveTo(box);
    if (section.contains(this.bar)) return;
    if (box.hasKeybar) box.slot.append(this.bar);
    else section.querySelector(".blurb")?.after(this.bar);
  }

  private refuse(view: View | undefined, unknown: string, known: Fields): void {
    const names = view?.options ?? this.tabs.map((tab) => tab.view.name);
    const what = view ? `an option of ${view.title}` : "a view";
    const goOn = (): void => {
      location.hash = view ? join(view.name, known) : "#derive";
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
