// Node's BigInt as a backend that times itself. From the top of the repository:
//   rsalab check --backend node --plugin 'node=node examples/plugins/node.js'

// JavaScript has no modular inverse of its own, so this is extended Euclid, as npm packages write it.
function invert(e, n) {
  let [g, u, i, v] = [n, e, 0n, 1n];
  while (u !== 0n) {
    const q = g / u;
    [g, u, i, v] = [u, g - q * u, v, i - q * v];
  }
  if (g !== 1n) return "none";
  return i < 0n ? i + n : i;
}

// One inversion is too quick for the clock. So, when times are wanted, double the work until it is long enough.
const enough = process.env.RSALAB_TIMING ? 100_000 : 0;

require("node:readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => {
    const [e, n] = line.split(" ").map(BigInt);
    for (let repeats = 1; ; repeats *= 2) {
      let d;
      const start = process.hrtime.bigint();
      for (let i = 0; i < repeats; i++) d = invert(e, n);
      const took = Number(process.hrtime.bigint() - start);
      if (took >= enough) return console.log(`${d} ns=${took / repeats}`);
    }
  });
