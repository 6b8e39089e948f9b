// Puts the page, its worker and the WebAssembly into one file, under a policy that allows only those.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

function bundle(entry: string, define: Record<string, string> = {}): string {
  const options = { bundle: true, minify: true, write: false, target: "es2022" } as const;
  const { outputFiles } = buildSync({ ...options, entryPoints: [entry], define });
  return outputFiles.map((file) => file.text).join("");
}

const hash = (text: string): string =>
  `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

const wasm = gzipSync(readFileSync("target/bindings/rsalab_web_bg.wasm"), { level: 9 });
const style = bundle("page/style.css");
const script = bundle("page/main.ts", {
  WORKER_SOURCE: JSON.stringify(bundle("page/worker.ts")),
  WASM_GZIP_BASE64: JSON.stringify(wasm.toString("base64")),
});
const policy = [
  "default-src 'none'",
  `script-src ${hash(script)} 'wasm-unsafe-eval'`,
  `style-src ${hash(style)}`,
  "worker-src blob:",
  "img-src data:",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

const parts: Record<string, string> = {
  policy: `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
  style: `<style>${style}</style>`,
  script: `<script type="module">${script}</script>`,
};
const page = readFileSync("page/index.html", "utf8").replace(
  /<!-- (\w+) -->/g,
  (comment, name: string) => parts[name] ?? comment,
);
mkdirSync("dist", { recursive: true });
writeFileSync("dist/rsalab.html", page);
console.log(`wrote web/dist/rsalab.html, ${(Buffer.byteLength(page) / 1e6).toFixed(2)} MB`);
