import {
  actions,
  base64,
  button,
  card,
  copyButton,
  fileButton,
  fill,
  h,
  onFile,
  textOf,
} from "../dom";
import {
  isBare,
  isEmpty,
  isGenerated,
  isHeld,
  EXAMPLE,
  modulusOf,
  omit,
  pick,
  RECIPE,
  same,
  type Address,
  type KeyName,
} from "../address";
import { isToken } from "../engine";
import { Form, row } from "../form";
import { keyFields } from "../keyring";
import { ANSWER, type Lab, type View } from "../lab";
import { foldedKeyBox } from "../opener";
import type { Fields, Key, Results } from "../protocol";
import { advice, banner, facts, notices, rich, toneOf, verdict, working } from "../render";

const NUMBERS = ["n", "e", "d"];
const CODING = ["alphabet", "letters", "first", "radix", "block"];
const OPTIONS = [
  "padding",
  "hash",
  "mgf1-hash",
  "label",
  ...CODING,
  "action",
  "plain",
  "signature",
  "answer",
];
/** The message's name in the address says what it is. `message` is whatever it looks like. */
const FORMS = ["int", "text", "digest", "message"];
const MESSAGE = "Message, or ciphertext to decrypt";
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

/**
 * n and e alone are a public key, except in a link that asks to decrypt or sign: that is a request
 * to find d.
 */
function keyIn(inputs: Fields): KeyName | undefined {
  const key = pick(inputs, RECIPE);
  const needsD = ["decrypt", "sign"].includes(inputs.action ?? "");
  const isPublic = key.n && key.e && key.e !== "smallest" && !needsD;
  if (isEmpty(omit(key, NUMBERS)) && ("d" in inputs || isPublic)) return { e: "", d: "", ...key };
  return isEmpty(key) ? undefined : key;
}

/** Whether the key's primes are known from numbers that were typed, apart from its exponents. */
const isDerived = (key: KeyName): boolean =>
  !isHeld(key) && !isGenerated(key) && !isBare(key) && ["p", "q", "phi"].some((name) => key[name]);

function withKey(inputs: Fields, key: KeyName): Fields {
  const [without, whole] = [omit(inputs, RECIPE), { ...key, ...omit(inputs, RECIPE) }];
  const fits = !isHeld(key) && !same(key, EXAMPLE) && same(keyIn(whole) ?? {}, key);
  return fits ? whole : without;
}

/** A link can ask Messages to verify a whole token, in the message or in the signature. Tokens does that. */
function forward({ inputs, key }: Address): Address | undefined {
  const { action, signature = "" } = inputs;
  const kind = FORMS.find((form) => form in inputs);
  const message = kind ? (inputs[kind] ?? "") : "";
  const to = (token: string): Address => ({ view: "tokens", inputs: { token }, key });
  if (action === "jwt") return to(kind ? message : signature);
  if (action !== "verify") return undefined;
  const texts = new Set([message.trim(), signature.trim()]);
  texts.delete("");
  const [only = ""] = texts;
  return texts.size === 1 && isToken(only) ? to(only) : undefined;
}

export function messages(lab: Lab): View {
  const output = h("div", { class: "output" });
  const form = new Form(output);

  const keyBox = foldedKeyBox();
  const tokenOffer = h("div");

  /** Text stays as it is. Other bytes are shown in base64. */
  async function read(name: string, chosen: File): Promise<void> {
    const text = await textOf(chosen);
    form.apply({ [name]: /^[\s -~]*$/.test(text) ? text : await base64(chosen) });
  }

  const file = fileButton("Choose a file", "Ciphertext or signature file", (chosen) => {
    void read(form.values().action === "verify" ? "signature" : "message", chosen);
  });

  function box(name: string, label: string): HTMLElement {
    const field = form.area(name, label, "", { rows: "2" });
    onFile(field, (chosen) => {
      // A message to encrypt or sign is text in any language.
      const isText = name === "message" && form.values().action !== "decrypt";
      if (!isText) void read(name, chosen);
      else
        void textOf(chosen).then((message) => {
          form.apply({ message });
        });
    });
    return field;
  }

  function arrange(padded: boolean): void {
    const { action = "", padding, letters, form: chosen } = form.values();
    const isCipher = action.endsWith("crypt");
    const isOaep = padded && !padding?.startsWith("pk") && isCipher;
    form.reveal(["signature"], action === "verify");
    form.reveal(["plain"], action === "decrypt" && !padded && chosen !== "text");
    form.reveal(["padding"], chosen !== "int");
    form.reveal(["hash"], isOaep || (padded && !isCipher));
    form.reveal(["mgf1-hash", "label"], isOaep);
    form.reveal(["answer"], !padded && (isCipher || action === "sign"));
    form.reveal(CODING, !padded && (chosen !== "int" || action === "decrypt"));
    if (!letters) form.reveal(["first", "radix"], false);
    file.hidden = !padded || !(action === "decrypt" || action === "verify");
  }

  function offerTokens(): void {
    const { action, message = "", signature = "" } = form.values();
    const token = (action === "verify" ? [signature, message] : [message]).find(isToken);
    const offer = button("Verify it as a JWT", () => {
      lab.visit("tokens", { token: token ?? "" });
    });
    fill(tokenOffer, token && actions("This looks like a JWT.", offer));
  }

  function present(result: Results["message"], action: string): void {
    const next = (label: string, changes: Fields): HTMLElement =>
      button(label, () => {
        // Text must come back as text, and numbers as numbers, whichever alphabet is chosen.
        const plain = action === "encrypt" && !result.padded ? result.form : "";
        form.apply({ plain, answer: "", ...changes });
        form.control(action === "sign" ? "signature" : "message")?.focus();
      });
    const shown = h("p", { class: "result", role: "status" }, ...rich(result.shown));
    form.showVerdict(verdict(result.marking, form.apply));
    fill(
      output,
      card(
        h(
          "div",
          { class: "heading" },
          h("h3", {}, OUTPUTS[action]),
          actions(
            result.valid === null && copyButton("Copy", result.output),
            action === "encrypt" &&
              next("Decrypt this", { action: "decrypt", message: result.output }),
            action === "sign" &&
              next("Verify this", { action: "verify", signature: result.output }),
          ),
        ),
        result.caption && h("p", { class: "blurb" }, result.caption),
        result.valid === null
          ? shown
          : banner(toneOf(result.valid), result.valid ? "Valid" : "Not valid", shown),
        result.other && h("p", { class: "blurb" }, result.other.caption),
        result.other && h("p", { class: "result" }, ...rich(result.other.shown)),
        result.facts.length > 0 && facts(result.facts, "stacked"),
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

  async function show({ inputs, key: name }: Address): Promise<void> {
    const kind = FORMS.find((form) => form in inputs);
    const message = kind ? (inputs[kind] ?? "") : "Hello";
    /** A d that was not typed is only shown behind its field, so it can never get into the address. */
    const setFields = (key?: Key): void => {
      const given: Fields = isGenerated(name) ? {} : name;
      const typedE = given.e === "smallest" ? undefined : given.e;
      const n = key?.n ?? modulusOf(given);
      const e = typedE ?? key?.e ?? "";
      const d = given.d ?? "";
      form.set({ ...inputs, n, e, d, message, form: kind === "message" ? "" : (kind ?? "") });
      const hint = !key?.d ? "not known" : key.d.length > 12 ? "in the key" : key.d;
      form.control("d")?.setAttribute("placeholder", hint);
      // Until the library says, a key long enough for OAEP is taken to use it.
      const { padding, form: chosen } = form.values();
      arrange(padding !== "none" && chosen !== "int" && (padding !== undefined || n.length > 160));
    };
    const lookup = lab.keyring.peek(name);
    setFields(lookup && "key" in lookup ? lookup.key : undefined);
    offerTokens();
    const { key } = (await form.waitFor(lab.key())) ?? {};
    if (!key) return;
    if (isDerived(name) && name.e === "" && !name.d) {
      form.withdraw({ message: "this needs a value", field: "e" });
      return;
    }
    setFields(key);
    const values = form.values();
    const result = await form.run("message", { ...values, ...keyFields(key) });
    if (!result) return;
    arrange(result.padded);
    present(result, values.action ?? "encrypt");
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
        ["digest", "a hex digest"],
      ]),
    ),
    box("message", MESSAGE),
    box("signature", "Signature"),
    tokenOffer,
    file,
    row(form.text("answer", ANSWER, "", { placeholder: "your result" })),
    form.verdict,
    row(
      form.select("plain", "Show the result", [
        ["", "as usual"],
        ["text", "as text"],
        ["int", "as numbers"],
      ]),
      form.select("padding", "Padding", [
        ["", "automatic"],
        ["pss", "OAEP or PSS"],
        ["pkcs1", "PKCS #1 v1.5"],
        ["none", "none"],
      ]),
      form.select("hash", "Hash", [["", "automatic"], ...HASHES]),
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
  /** The key, once the fields with these names have been changed. */
  function keyAfter(names: string[], values: Fields): KeyName {
    const before = lab.address().key;
    if (!names.some((name) => NUMBERS.includes(name))) return before;
    if (names.includes("n") || !isDerived(before))
      return { e: "", d: "", ...pick(values, NUMBERS) };
    // The primes stay, so a new e gets its own d.
    return { ...omit(before, ["d", "dp", "dq"]), e: values.e ?? "", ...pick(values, ["d"]) };
  }

  form.clearsAnswerOn(["action", "e"]);
  form.onEdit((names) => {
    const values = form.values(true);
    if (names.includes("break")) {
      lab.use(pick(values, ["n", "e"]));
      return;
    }
    const key = keyAfter(names, values);
    const kind = FORMS.find((name) => name === values.form) ?? "message";
    lab.edit(withKey({ ...pick(values, OPTIONS), [kind]: values.message ?? "" }, key), key);
  });
  return {
    name: "messages",
    title: "Messages",
    blurb:
      "Encrypt or verify with n and e, and decrypt or sign with n and d. Use the key below, or type your own numbers over it.",
    content: [
      h(
        "div",
        { class: "split" },
        h("div", { class: "column" }, form.element, keyBox.slot),
        output,
      ),
    ],
    options: [...RECIPE, ...OPTIONS, ...FORMS],
    keyBox,
    keyIn,
    // An answer belongs to one key.
    withKey: (inputs, key) => withKey(omit(inputs, ["answer"]), key),
    forward,
    show,
  };
}
