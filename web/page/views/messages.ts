import { actions, base64, button, card, copyButton, fileButton, fill, h } from "../dom";
import { Form, row } from "../form";
import { AS_EXAMPLE, EXAMPLE, keyFields, type CurrentKey } from "../keyring";
import { DERIVE_OPTIONS, generates, hasOnly, isEmpty, pick, type Lab, type View } from "../lab";
import type { Fields, Results } from "../protocol";
import { advice, notices, rich, working } from "../render";

/** The fields of Derive and of Keys that a link may use to say which key. */
const RECIPE = [...DERIVE_OPTIONS, "bits", "seed"];
const NUMBERS = ["n", "e", "d"];
const CODING = ["alphabet", "letters", "first", "radix", "block"];
const OPTIONS = ["padding", "hash", "mgf1-hash", "label", ...CODING, "action", "signature"];
const FORMS = ["int", "text", "digest"];
const OUTPUTS: Fields = {
  encrypt: "Ciphertext",
  decrypt: "Message",
  sign: "Signature",
  verify: "Verdict",
};
const HASHES = Object.entries({
  sha1: "SHA-1",
  sha256: "SHA-256",
  sha384: "SHA-384",
  sha512: "SHA-512",
});

/** Whether a number that was typed is plainly an edit of this one. */
const resembles = (typed: string, own: string): boolean =>
  own !== "" && (typed.includes(own.slice(0, 12)) || typed.includes(own.slice(-12)));

export function messages(lab: Lab): View {
  const { keyring } = lab;
  const output = h("div", { class: "output" });
  const form = new Form(output);
  /** The key in the fields, and which of its numbers have been typed since it came. */
  let [shown, typed]: [CurrentKey | undefined, Set<string>] = [undefined, new Set()];
  /** A key that no link may hold, if the fields began as one. */
  let held: CurrentKey | undefined;
  /** The link's own way of naming the key, until that key has been made. */
  let awaited: Fields | undefined;
  /** What the message was last taken to be, and whether someone chose that. */
  let [reading, isReadingChosen] = ["text", false];

  const file = fileButton("Choose a file", "Ciphertext or signature file", (chosen) => {
    const name = form.values().action === "verify" ? "signature" : "message";
    void base64(chosen).then(async (encoded) => {
      const text = await chosen.slice(0, 2 ** 20).text();
      form.apply({ [name]: /^[\s -~]*$/.test(text) ? text : encoded });
    });
  });

  function arrange(padded: boolean): void {
    const { action = "", padding, letters, form: chosen } = form.values();
    const isOaep = padded && !padding?.startsWith("pk") && action.endsWith("crypt");
    form.reveal(["signature"], action === "verify");
    form.reveal(["padding"], chosen !== "int");
    form.reveal(["hash"], isOaep || (padded && !action.endsWith("crypt")));
    form.reveal(["mgf1-hash", "label"], isOaep);
    form.reveal(CODING, !padded && chosen !== "int");
    if (!letters) form.reveal(["first", "radix"], false);
    file.hidden = !padded || !(action === "decrypt" || action === "verify");
  }

  function show(result: Results["message"], action: string): void {
    const next = (label: string, changes: Fields): HTMLElement =>
      button(label, () => {
        form.set({ ...form.values(true), form: result.form, ...changes });
        form.control(action === "sign" ? "signature" : "message")?.focus();
        void run();
      });
    fill(
      output,
      card(
        h(
          "div",
          { class: "heading" },
          h("h3", {}, OUTPUTS[action]),
          actions(
            action !== "verify" && copyButton("Copy", result.output),
            action === "encrypt" &&
              next("Decrypt this", { action: "decrypt", message: result.output }),
            action === "sign" &&
              next("Verify this", { action: "verify", signature: result.output }),
          ),
        ),
        h("p", { class: "result", role: "status" }, ...rich(result.shown)),
        ...advice(result.advice, form.apply),
        h("p", { class: "blurb" }, `By ${result.scheme}.`),
        ...notices(result.working.notices, form.apply),
      ),
      result.command &&
        card(
          h(
            "div",
            { class: "heading" },
            h("h3", {}, "The same with OpenSSL"),
            actions(copyButton("Copy the command", result.command)),
          ),
          h("code", {}, result.command),
          h(
            "p",
            { class: "blurb small" },
            "Keys saves the key’s files. OpenSSL reads and writes raw bytes, which “openssl base64 -A” turns into base64, and with -d back.",
          ),
        ),
      result.working.sections.length > 0 && working(result.working),
    );
  }

  async function run(): Promise<void> {
    const inputs = form.values();
    lab.remember();
    // Until the library says, a key long enough for OAEP is taken to use it.
    arrange(
      inputs.padding !== "none" &&
        inputs.form !== "int" &&
        (inputs.padding !== undefined || (inputs.n?.length ?? 0) > 160),
    );
    const result = await form.run("message", { ...inputs, ...(shown && keyFields(shown)) });
    if (!result) return;
    reading = result.form;
    arrange(result.padded);
    show(result, inputs.action ?? "encrypt");
    lab.remember();
  }

  function follow(): void {
    const key = keyring.current;
    if (!key && !keyring.isGone && !awaited) void make(EXAMPLE, AS_EXAMPLE);
    else if (key !== shown || !key) adopt(key);
  }

  function adopt(key: CurrentKey | undefined): void {
    if (awaited && !key) return;
    [shown, held, typed, awaited] = [key, key?.recipe ? undefined : key, new Set(), undefined];
    form.set({ ...form.values(true), n: key?.n ?? "", e: key?.e ?? "", d: key?.d ?? "" });
    void run();
  }

  /** Makes the numbers in the fields the key, as they are. */
  function useTyped(): void {
    const { n = "", e = "", d = "" } = form.values();
    const isHeld = held !== undefined && (resembles(n, held.n) || resembles(d, held.d));
    const name = `key with ${[e && `e = ${e.length > 12 ? "…" : e}`, d ? "its d" : "no d"].filter(Boolean).join(" and ")}`;
    shown = keyring.add(
      { name, n, e, d },
      "typed in Messages",
      isHeld ? undefined : pick({ n, e, d }, NUMBERS),
    );
    awaited = undefined;
    keyring.use(shown);
  }

  /** With `secret`, the fields that make the key are kept out of every link. */
  async function make(recipe: Fields, source: string, secret = false): Promise<void> {
    awaited = secret ? {} : recipe;
    const made = generates(recipe)
      ? await form.run("keygen", recipe)
      : await form.run("derive", recipe);
    const isRepeatable = !secret && (!generates(recipe) || "seed" in recipe);
    if (made && !(source === AS_EXAMPLE && keyring.current))
      keyring.use(keyring.add(made.key, source, isRepeatable ? recipe : undefined));
    if (made) follow();
  }

  /** The fields that give this key in a link. With n and e alone, a link has only the public half. */
  function recipeOf(key: CurrentKey | undefined): Fields {
    const recipe = key?.recipe ?? {};
    return key?.d && recipe.n && recipe.e && hasOnly(recipe, ["n", "e"])
      ? { ...recipe, d: key.d }
      : recipe;
  }

  form.lay(
    row(
      form.text("n", "n"),
      form.text("e", "e"),
      form.text("d", "d", "", { placeholder: "not known" }),
    ),
    row(
      form.select("action", "Action", [
        ["encrypt", "Encrypt"],
        ["decrypt", "Decrypt"],
        ["sign", "Sign"],
        ["verify", "Verify"],
      ]),
      form.select("form", "The message is", [
        ["", "as it looks"],
        ["text", "text"],
        ["int", "numbers"],
        ["digest", "a digest, in hex"],
      ]),
    ),
    form.area("message", "Message, or ciphertext to decrypt", "", { rows: "2" }),
    form.area("signature", "Signature", "", { rows: "2" }),
    file,
    row(
      form.select("padding", "Padding", [
        ["", "automatic"],
        ["pkcs1", "PKCS #1 v1.5"],
        ["none", "none, as in textbooks"],
      ]),
      form.select("hash", "Hash", [["", "default, SHA-256"], ...HASHES]),
      form.select("mgf1-hash", "Hash for the mask", [["", "the same"], ...HASHES]),
      form.text("label", "Label", "", { placeholder: "none" }),
      form.select("alphabet", "Alphabet", [
        ["bytes", "UTF-8 bytes"],
        ["a0", "A = 00"],
        ["a1", "space = 00, A = 01"],
        ["ascii", "ASCII, 3 digits"],
      ]),
      form.text("block", "Block size", "", { placeholder: "the longest", inputmode: "numeric" }),
      form.text("letters", "Or your own letters", "", { placeholder: "ABC…" }),
      form.text("first", "Code of the first", "", { placeholder: "0", inputmode: "numeric" }),
      form.text("radix", "Radix", "", { placeholder: "100", inputmode: "numeric" }),
    ),
  );
  const change = form.apply;
  form.apply = (changes) => {
    const { n = "", e = "" } = form.values();
    if (changes.break) void make({ n, e }, "broken by factoring n", !shown?.recipe);
    else change(changes);
  };
  form.onInput((name) => {
    const clear = (other: string): void => {
      if (!typed.has(other)) form.set({ ...form.values(true), [other]: "" });
    };
    // An exponent that came with the old key gives way to what is typed.
    if (name === "n" || name === "e") clear("d");
    if (name === "d" && typed.has("n")) clear("e");
    if (NUMBERS.includes(name)) {
      typed.add(name);
      useTyped();
    }
    isReadingChosen ||= name === "form";
    if (
      name === "message" &&
      !isReadingChosen &&
      form.values().action !== "decrypt" &&
      form.values().form !== "digest"
    )
      form.set({ ...form.values(true), form: "" });
  });
  form.onEdit(() => void run());
  return {
    name: "messages",
    title: "Messages",
    blurb:
      "Encrypt or verify with n and e, and decrypt or sign with n and d. Use the key below, or type your own numbers over it.",
    content: [h("div", { class: "split" }, form.element, output)],
    options: [...RECIPE, ...OPTIONS, ...FORMS],
    inputs() {
      const { message = "", form: chosen = reading, ...values } = form.values();
      const signature = values.action === "verify" ? values.signature : "";
      return {
        ...(awaited ?? recipeOf(keyring.current)),
        ...pick({ ...values, signature: signature ?? "" }, OPTIONS),
        [chosen]: message,
      };
    },
    open(inputs, origin) {
      const [named, kind] = [pick(inputs, RECIPE), FORMS.find((name) => name in inputs)];
      form.set({ ...inputs, form: kind ?? "", message: kind ? (inputs[kind] ?? "") : "Hello" });
      [shown, held, awaited, isReadingChosen] = [undefined, undefined, undefined, false];
      // A link that asks to decrypt or sign with no d is a request to find it.
      const asksForD =
        origin === "link" && !named.d && ["decrypt", "sign"].includes(inputs.action ?? "");
      if (origin === "restored" || isEmpty(named)) {
        follow();
      } else if (
        named.n &&
        (named.e ?? named.d) &&
        hasOnly(named, NUMBERS) &&
        named.e !== "smallest" &&
        !asksForD
      ) {
        useTyped();
        void run();
      } else {
        void make(named, "from the link");
      }
    },
    follow,
  };
}
