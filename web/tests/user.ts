// What a person does with the page. Each step waits until it is possible.

import { setTimeout } from "node:timers/promises";

import type { ElementHandle, Page } from "puppeteer-core";

const PATIENCE_MS = 60_000;

export class User {
  constructor(readonly page: Page) {}

  /** Puppeteer's own waiting compiles strings in the page, which the page's policy forbids. */
  async until<T>(what: string, attempt: () => Promise<T | null | undefined | false>): Promise<T> {
    for (const start = Date.now(); Date.now() - start < PATIENCE_MS;) {
      const outcome = await attempt();
      if (outcome) return outcome;
      await setTimeout(25);
    }
    throw new Error(`no ${what} in:\n${await this.page.evaluate(() => document.body.innerText)}`);
  }

  /** The first visible match whose text or name is `name`. A label gives its field. */
  private find(selector: string, name: string): Promise<ElementHandle<HTMLElement>> {
    return this.until(`${selector} “${name}”`, async () => {
      const handle = await this.page.evaluateHandle(
        (selector, name) => {
          const element = [...document.querySelectorAll<HTMLElement>(selector)].find(
            (one) =>
              one.checkVisibility({ visibilityProperty: true }) && one.textContent.trim() === name,
          );
          return element instanceof HTMLLabelElement ? element.control : element;
        },
        selector,
        name,
      );
      return handle.asElement() as ElementHandle<HTMLElement> | null;
    });
  }

  field(label: string): Promise<ElementHandle<HTMLInputElement>> {
    return this.find("label", label) as Promise<ElementHandle<HTMLInputElement>>;
  }

  /** The text of everything visible that matches. */
  texts(selector: string): Promise<string[]> {
    return this.page.evaluate(
      (selector) =>
        [...document.querySelectorAll<HTMLElement>(selector)]
          .filter((one) => one.checkVisibility({ visibilityProperty: true }))
          .map((one) => (one instanceof HTMLPreElement ? one.textContent : one.innerText)),
      selector,
    );
  }

  /** Gives all the text of the first match that has `text` in it. */
  sees(text: string | RegExp, selector = "main"): Promise<string> {
    const has = (all: string): boolean =>
      typeof text === "string" ? all.includes(text) : text.test(all);
    return this.until(`${String(text)} in ${selector}`, async () =>
      (await this.texts(selector)).find(has),
    );
  }

  async waits(): Promise<void> {
    await this.until("end to the work", () =>
      this.page.evaluate(
        () =>
          !document.querySelector(
            "section[aria-busy=true], section:not([hidden]) [aria-busy=true]",
          ),
      ),
    );
  }

  async result(text: string | RegExp = /./): Promise<string> {
    await this.waits();
    return this.sees(text, ".result");
  }

  async errorBeside(label: string, text: string): Promise<void> {
    await this.sees(text, `#${await (await this.field(label)).evaluate((one) => one.id)}-error`);
  }

  async value(label: string): Promise<string> {
    return (await this.field(label)).evaluate((one) => one.value);
  }

  async presses(name: string): Promise<void> {
    // A button may be drawn afresh between being found and being pressed.
    await this.until(`press of “${name}”`, async () =>
      (await this.find("button, a, summary", name)).click().then(
        () => true,
        () => false,
      ),
    );
  }

  /** Key by key, over what was there. */
  async types(fields: Record<string, string>): Promise<void> {
    for (const [label, text] of Object.entries(fields)) {
      const field = await this.field(label);
      await field.focus();
      await field.evaluate((one) => {
        one.select();
      });
      await this.page.keyboard.type(text);
    }
  }

  /** All at once, as by pasting or by choosing from a list. */
  async sets(label: string, value: string): Promise<void> {
    await (
      await this.field(label)
    ).evaluate((one, value) => {
      one.value = value;
      one.dispatchEvent(new Event("input", { bubbles: true }));
    }, value);
  }

  async drops(label: string, text: string): Promise<void> {
    await (
      await this.field(label)
    ).evaluate((field, text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], "dropped.txt"));
      field.dispatchEvent(Object.assign(new Event("drop", { bubbles: true }), { dataTransfer }));
    }, text);
  }

  /** Whether the first visible match is wholly on the screen. */
  async hasInView(selector: string): Promise<boolean> {
    await this.sees(/./, selector);
    return this.page.$$eval(selector, (all) => {
      const box = all.find((one) => one.checkVisibility())?.getBoundingClientRect();
      return box !== undefined && box.top >= 0 && box.bottom <= innerHeight + 1;
    });
  }

  /** Drops a file on the view's first file button, or with `chosen` picks it with that button. */
  async gives(name: string, bytes: Buffer, how: "dropped" | "chosen"): Promise<void> {
    await this.page.evaluate(
      (name, bytes, how) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        const input = document.querySelector<HTMLInputElement>("section:not([hidden]) [type=file]");
        if (!input) throw new Error("this view takes no file");
        if (how === "chosen") input.files = dataTransfer.files;
        input.dispatchEvent(
          Object.assign(new Event(how === "chosen" ? "change" : "drop", { bubbles: true }), {
            dataTransfer,
          }),
        );
      },
      name,
      [...bytes],
      how,
    );
  }

  /** What a button puts on the clipboard, or in a download, which is caught on its way out. */
  async takes(name: string): Promise<string> {
    const caught = await this.page.evaluateHandle(() => {
      const caught: { text?: string } = {};
      navigator.clipboard.writeText = (text) => Promise.resolve(void (caught.text = text));
      URL.createObjectURL = (blob) => {
        void (blob as Blob).text().then((text) => (caught.text = text));
        return "#";
      };
      HTMLAnchorElement.prototype.click = () => undefined;
      return caught;
    });
    await this.presses(name);
    return this.until(`text from ${name}`, () => caught.evaluate(({ text }) => text));
  }

  /** Back, if `steps` is negative. */
  async travels(steps: number): Promise<void> {
    await this.page.evaluate(
      (steps) =>
        new Promise<void>((resolve) => {
          addEventListener(
            "popstate",
            () => {
              resolve();
            },
            { once: true },
          );
          history.go(steps);
        }),
      steps,
    );
    await this.waits();
  }

  async follows(link: string): Promise<void> {
    await this.page.evaluate((link) => (location.hash = link), link);
  }

  address(): Promise<string> {
    return this.page.evaluate(() => location.hash);
  }
}
