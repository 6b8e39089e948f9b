// Loads a user's JavaScript file, and serves its functions to rsalab, one JSON line at a time.
(() => {
  const [fs, path, url, util, Module] = ["fs", "path", "url", "util", "module"].map((it) => require(it));
  const { RSALAB_FILE, RSALAB_END_OF_CALL, RSALAB_INNER, RSALAB_TIMING } = process.env;

  // Node cannot move its own standard streams, so it starts itself again. There the protocol has the
  // descriptors 3 and 4, and the user's code reads nothing, and prints to standard error.
  if (!RSALAB_INNER) {
    const options = { stdio: ["ignore", 2, 2, 0, 1], env: { ...process.env, RSALAB_INNER: "1" } };
    // A recursive Euclid goes about 10,000 calls deep on the longest numbers.
    const inner = require("child_process").spawnSync(process.execPath, ["--stack-size=4000", ...process.execArgv], options);
    process.exit(inner.status ?? 1);
  }
  const file = fs.realpathSync(RSALAB_FILE);
  const address = url.pathToFileURL(file).href;
  for (const name of ["RSALAB_FILE", "RSALAB_END_OF_CALL", "RSALAB_INNER"]) delete process.env[name];
  for (const name of ["require", "module", "exports"]) delete globalThis[name];
  process.execArgv = [];
  for (const stream of [process.stdout, process.stderr]) stream._handle?.setBlocking?.(true);

  class WrongType extends Error {
    constructor(value, wanted) {
      const type = typeof value === "number" ? "floating-point Number" : (value?.constructor?.name ?? typeof value);
      super(`it returned the ${type} ${util.inspect(value, { breakLength: Infinity }).slice(0, 40)}, and must return ${wanted}`);
      this.isFloat = typeof value === "number";
    }
  }

  function send(reply) {
    fs.writeSync(2, `${RSALAB_END_OF_CALL}\n`);
    fs.writeFileSync(4, `${JSON.stringify(reply)}\n`);
  }

  function* requests() {
    const buffer = Buffer.alloc(1 << 16);
    for (let text = "", count; (count = fs.readSync(3, buffer)); ) {
      const lines = (text + buffer.toString("latin1", 0, count)).split("\n");
      text = lines.pop();
      for (const line of lines) yield JSON.parse(line);
    }
  }

  // The exception, with the last line of the user's file that led to it.
  function describe(error) {
    const message = typeof error === "string" ? error : (error?.message ?? util.inspect(error));
    const reply = { error: String(message).split("\n")[0].slice(0, 300), error_type: error?.name };
    const places = String(error?.stack).replaceAll(address, file).split(`${file}:`).slice(1);
    const row = parseInt(places[0]);
    const line = fs.readFileSync(file, "utf8").split("\n")[row - 1];
    if (line) reply.error_place = `${path.basename(file)}, line ${row}: ${line.trim().slice(0, 200)}`;
    return reply;
  }

  // The names of a function's parameters, read from its source.
  function parametersOf(method) {
    const [, list, single] = /^[^(=]*\(([^)]*)\)|^(?:async\s+)?([\w$]+)\s*=>/.exec(String(method)) ?? [];
    const withoutPatterns = (list ?? single ?? "").replace(/[[{][^\]}]*[\]}]/g, "key");
    return withoutPatterns.split(",").map((name) => name.trim()).filter((name) => name);
  }

  async function load() {
    // A script need not export its functions: a line that is added to its end hands them over.
    let [find, names] = [() => undefined, []];
    const compile = Module.prototype._compile;
    Module.prototype._compile = function (source, name, ...rest) {
      if (name !== file) return compile.call(this, source, name, ...rest);
      names = [...source.matchAll(/\b(?:function|const|let|var)\s+([\w$]+)/g)].map((it) => it[1]);
      globalThis.rsalabTakes = (finder) => (find = finder);
      return compile.call(this, `${source}\n;rsalabTakes((rsalabName) => eval(rsalabName));`, name, ...rest);
    };
    Error.stackTraceLimit = 100;
    const exported = await import(address);
    const declared = names.flatMap((name) => {
      try {
        return [[name, find(name)]];
      } catch {
        return [];
      }
    });
    const all = { ...Object.fromEntries(declared), ...exported.default, ...exported };
    const functions = Object.entries(all).filter(([, it]) => typeof it === "function");
    // A default export goes by its own name, and a method keeps its object.
    const named = ([name, it]) => [name === "default" ? it.name : name, Object.assign(it.bind(exported.default), { parameters: parametersOf(it) })];
    return new Map(functions.filter(([name]) => name !== "module.exports").map(named));
  }

  function decimal(value) {
    if (typeof value !== "bigint" && !Number.isSafeInteger(value)) throw new WrongType(value, "a BigInt");
    return String(value);
  }

  // As much of a key as JSON can hold, so that rsalab can look for its numbers.
  function outline(key, depth = 0) {
    if (key == null) return null;
    if (typeof key === "number") return Number.isSafeInteger(key) ? String(key) : null;
    if (typeof key === "bigint" || typeof key === "string" || Buffer.isBuffer(key)) return String(key);
    if (typeof key !== "object" || depth === 3) return false;
    if (Array.isArray(key)) return key.slice(0, 8).map((part) => outline(part, depth + 1));
    // A library's own type of big number.
    if (typeof key.toString === "function" && /^-?\d+$/.test(key.toString())) return key.toString();
    const getters = [..."nedpq"].filter((name) => name in key).map((name) => [name, key[name]]);
    const fields = key instanceof Map ? [...key] : [...Object.entries(key).slice(0, 40), ...getters];
    return Object.fromEntries(fields.map(([name, part]) => [name, outline(part, depth + 1)]));
  }

  // The user's newest key and ciphertext. They never leave this process.
  const newest = {};

  const roundTrip = {
    async keygen(method, { bits }) {
      const fits = bits ? method.parameters.length > 0 : method.length === 0;
      if (!fits) return { skip: true };
      newest.key = await (bits ? method(bits) : method());
      return newest.key == null ? { skip: true } : { key: outline(newest.key) };
    },
    async encrypt_text(method, { input }) {
      newest.ciphertext = await method(newest.key, input);
      if (newest.ciphertext == null) return { skip: true };
      const shown = util.inspect(newest.ciphertext, { breakLength: Infinity, maxArrayLength: 4 });
      return { output: wellFormed(shown.slice(0, 1000)) };
    },
    async decrypt_text(method) {
      const text = await method(newest.key, newest.ciphertext);
      if (text == null) return { skip: true };
      if (typeof text !== "string" && !util.types.isUint8Array(text)) throw new WrongType(text, "a string");
      return { output: wellFormed(text) };
    },
  };

  // JSON cannot hold half of a character.
  function wellFormed(text) {
    return Buffer.from(text).toString();
  }

  function encode(name, result) {
    if (name.startsWith("verify")) {
      if (typeof result !== "boolean") throw new WrongType(result, "true or false");
      return { valid: result };
    }
    if (name.endsWith("_int")) return { output: decimal(result) };
    if (!util.types.isUint8Array(result) && !util.types.isArrayBuffer(result)) throw new WrongType(result, "a Buffer");
    return { output: Buffer.from(result).toString("hex") };
  }

  function parameters(request) {
    const field = ([name, it]) => [name, name === "bits" || name.endsWith("pem") ? it : BigInt(it)];
    const read = request.function.endsWith("_int") ? BigInt : (hex) => Buffer.from(hex, "hex");
    const inputs = [request.input, request.signature].filter((it) => it !== undefined);
    return [Object.fromEntries(Object.entries(request.key).map(field)), ...inputs.map((it) => read(it))];
  }

  // The extended Euclidean algorithm, for `compare` to time beside the user's function.
  function euclid(e, n) {
    let [g, u, i, v] = [n, e, 0n, 1n];
    while (u) {
      const q = g / u, rest = g - q * u, next = i - q * v;
      g = u, u = rest, i = v, v = next;
    }
    return g === 1n ? (i < 0n ? i + n : i) : null;
  }

  // The results of enough calls to time, and the nanoseconds of one. Printing is switched off.
  async function timed(call) {
    const { log, error } = console;
    console.log = console.error = () => {};
    try {
      const [results, start] = [[], process.hrtime.bigint()];
      for (;;) {
        for (let left = results.length || 1; left; left--) {
          const result = call();
          results.push(result instanceof Promise ? await result : result);
        }
        const elapsed = Number(process.hrtime.bigint() - start);
        if (elapsed >= 100_000) return [results, elapsed / results.length];
      }
    } finally {
      Object.assign(console, { log, error });
    }
  }

  async function invert(method, e, n) {
    const [[d, ...again], ns] = RSALAB_TIMING ? await timed(() => method(e, n)) : [[await method(e, n)]];
    const short = (it) => util.inspect(it).slice(0, 40);
    for (const other of again) {
      if (!util.isDeepStrictEqual(other, d)) return { wrong_type: `it returned ${short(d)}, and then ${short(other)} for the same pair` };
    }
    return d == null || d === "none" || d === "skip" ? { [d ?? "none"]: true } : { output: decimal(d), ns };
  }

  async function answer(functions, request) {
    if (request.e) {
      return invert(request.function === "rsalab euclid" ? euclid : functions.get(request.function), BigInt(request.e), BigInt(request.n));
    }
    const method = functions.get(request.function);
    if (!method) return { skip: true };
    if (request.function in roundTrip) return roundTrip[request.function](method, request);
    const result = await method(...parameters(request));
    return result == null ? { skip: true } : encode(request.function, result);
  }

  async function main() {
    const exit = process.exit.bind(process);
    const functions = await load().catch((error) => send(describe(error)));
    if (functions) {
      const own = [...functions].map(([name, method]) => [name, method.parameters.slice(0, method.length)]);
      send({ functions: [...functions.keys()], own: Object.fromEntries(own) });
      const failure = (error) => (error instanceof WrongType ? { wrong_type: error.message, float: error.isFloat } : describe(error));
      // A function may refuse its input by ending the program.
      process.exit = (code) => {
        throw Object.assign(new Error(String(code ?? "")), { name: "SystemExit" });
      };
      for (const request of requests()) send(await answer(functions, request).catch(failure));
    }
    exit();
  }

  main();
})();
