// Loads a user's JavaScript file, and serves its functions to rsalab, one JSON line at a time.
(() => {
  const [fs, path, url, util, Module] = ["fs", "path", "url", "util", "module"].map((it) => require(it));
  const { RSALAB_FILE, RSALAB_END_OF_CALL, RSALAB_INNER, RSALAB_TIMING, RSALAB_DEEP_RECURSION } = process.env;

  // Node cannot move its own standard streams, so it starts itself again. There the protocol has the
  // descriptors 3 and 4, and the user's code reads nothing, and prints to standard error.
  if (!RSALAB_INNER) {
    const options = { stdio: ["ignore", 2, 2, 0, 1], env: { ...process.env, RSALAB_INNER: "1" } };
    const stack = RSALAB_DEEP_RECURSION ? ["--stack-size=4000"] : [];
    const inner = require("child_process").spawnSync(process.execPath, [...stack, ...process.execArgv], options);
    process.exit(inner.status ?? 1);
  }
  const file = fs.realpathSync(RSALAB_FILE);
  const address = url.pathToFileURL(file).href;
  for (const name of ["RSALAB_FILE", "RSALAB_END_OF_CALL", "RSALAB_INNER", "RSALAB_DEEP_RECURSION"]) delete process.env[name];
  for (const name of ["require", "module", "exports"]) delete globalThis[name];
  process.execArgv = [];
  // A main guard compares its own file with this one, so it must be a file, and not the user's.
  process.argv[1] = process.execPath;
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
    // Node imports a file only if its ending is in small letters.
    const isImportable = path.extname(file) === path.extname(file).toLowerCase();
    const exported = isImportable ? await import(address) : { default: Module.createRequire(file)(file) };
    const declared = names.flatMap((name) => {
      try {
        return [[name, find(name)]];
      } catch {
        return [];
      }
    });
    const functions = new Map();
    const add = (name, method, owner) => {
      // Nothing comes between the timer and the function, so it is bound only when it is asked for.
      functions.set(name, { bind: () => method.bind(owner()), required: method.length, parameters: parametersOf(method) });
    };
    for (const [name, value] of Object.entries({ ...Object.fromEntries(declared), ...exported.default, ...exported })) {
      if (name === "module.exports" || Object(value) !== value) continue;
      // A default export goes by its own name, and its methods also go by theirs alone.
      const isDefault = name === "default";
      const ownName = isDefault ? value.name : name;
      if (typeof value === "function" && !isClass(value)) add(ownName, value, () => exported.default);
      for (const [methodName, method, owner] of methodsOf(value)) {
        if (typeof ownName === "string") add(`${ownName}.${methodName}`, method, owner);
        if (isDefault) add(methodName, method, owner);
      }
    }
    return functions;
  }

  function isClass(value) {
    return Function.prototype.toString.call(value).startsWith("class");
  }

  // Each method of a class or an object, with a function that gives the object to call it on.
  function methodsOf(value) {
    const on = (holder, owner) => {
      if (!holder || holder === Object.prototype || /\[native code\]/.test(Object.hasOwn(holder, "constructor") && holder.constructor)) return [];
      const fields = Object.entries(Object.getOwnPropertyDescriptors(holder));
      const methods = fields.filter(([name, field]) => name !== "constructor" && typeof field.value === "function");
      return [...on(Object.getPrototypeOf(holder), owner), ...methods.map(([name, field]) => [name, field.value, owner])];
    };
    if (Array.isArray(value) || ArrayBuffer.isView(value)) return [];
    // The object of a class is made when it is first needed.
    let instance;
    const ofInstance = typeof value === "function" ? on(value.prototype, () => (instance ??= new value())) : [];
    return [...ofInstance, ...on(value, () => value)];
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
    async keygen(method, { bits }, { parameters, required }) {
      const fits = bits ? parameters.length > 0 : required === 0;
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

  async function withoutPrinting(work) {
    const { log, error } = console;
    console.log = console.error = () => {};
    try {
      return await work();
    } finally {
      Object.assign(console, { log, error });
    }
  }

  async function timedOnce(call) {
    const start = process.hrtime.bigint();
    let result = call();
    if (result instanceof Promise) result = await result;
    return [result, Number(process.hrtime.bigint() - start)];
  }

  // The results of enough calls to time, with the nanoseconds of one call and of the first.
  async function timed(call) {
    const [first, firstNs] = await timedOnce(call);
    const [results, start] = [[first], process.hrtime.bigint()];
    let elapsed = firstNs;
    while (elapsed < 100_000) {
      for (let left = results.length; left; left--) {
        const result = call();
        results.push(result instanceof Promise ? await result : result);
      }
      elapsed = firstNs + Number(process.hrtime.bigint() - start);
    }
    return [results, { ns: elapsed / results.length, first_ns: firstNs }];
  }

  // How many times as quick a second call with the same pair is as the first. It is the median of many pairs.
  async function speedUp(method, read) {
    const [ratios, end] = [[], Date.now() + 300];
    for (let n = 2000n; n < 2400n && Date.now() < end; n++) {
      const e = 1009n + 2n * (n % 89n);
      if (euclid(e, n) === null) continue;
      const pair = [read(e), read(n)];
      const time = async () => (await timedOnce(() => method(...pair)))[1];
      ratios.push((await time()) / Math.max(await time(), 1));
    }
    return ratios.sort((a, b) => a - b)[ratios.length >> 1];
  }

  async function invert(method, e, n) {
    const call = () => method(e, n);
    const [[d, ...again], times] = RSALAB_TIMING ? await withoutPrinting(() => timed(call)) : [[await call()], {}];
    const short = (value) => util.inspect(value).slice(0, 60);
    for (const other of again) {
      if (!util.isDeepStrictEqual(other, d)) return { wrong_type: `it returned ${short(d)}, and then ${short(other)} for the same pair` };
    }

    if (d == null || d === "none" || d === "skip") return { [d ?? "none"]: true };
    if (d === false) return { sentinel: "false", shown: "false" };
    if (Number.isNaN(d)) return { sentinel: "nan", shown: "NaN" };
    if (typeof d === "string" && !/^-?\d+$/.test(d)) return { sentinel: "string", shown: wellFormed(short(d)) };
    return { output: decimal(d), js_number: typeof d === "number", ...times };
  }

  async function answer(functions, request) {
    const found = functions.get(request.function);
    const method = request.function === "rsalab euclid" ? euclid : found?.bind();
    if (!method) return { skip: true };
    const read = request.numbers ? Number : BigInt;
    if (request.speed_up) return { speed_up: await withoutPrinting(() => speedUp(method, read)) };
    if (request.e) return invert(method, read(request.e), read(request.n));
    if (request.function in roundTrip) return roundTrip[request.function](method, request, found);
    const result = await method(...parameters(request));
    return result == null ? { skip: true } : encode(request.function, result);
  }

  async function main() {
    const exit = process.exit.bind(process);
    // Code may refuse its input by ending the program. That must not end the runner.
    const refuse = (code) => {
      throw Object.assign(new Error(String(code ?? "")), { name: "SystemExit" });
    };
    process.exit = refuse;
    const functions = await load().catch((error) => send(describe(error)));
    if (functions) {
      const own = [...functions].map(([name, method]) => [name, method.parameters.slice(0, method.required)]);
      send({ functions: [...functions.keys()], own: Object.fromEntries(own) });
      const failure = (error) => (error instanceof WrongType ? { wrong_type: error.message, float: error.isFloat } : describe(error));
      for (const request of requests()) send(await answer(functions, request).catch(failure));
    }
    exit();
  }

  main();
})();
