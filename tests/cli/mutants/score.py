"""Counts how many wrong backends `rsalab check` catches. `rsalab` must be on the path.

    python3 tests/cli/mutants/score.py [HOW MANY MUTANTS TO SAMPLE]

A mutant is one of the four correct methods beside this file, with one token changed. Some changes do
no harm. So a mutant that passes is tried on other pairs, by code that shares nothing with rsalab. If it
is wrong there, it has survived, and the exit code is 1.
"""

import io
import math
import os
import random
import signal
import subprocess
import sys
import tempfile
import tokenize
from collections import Counter
from pathlib import Path

METHODS = ["euclid", "binary", "lehmer", "fraction"]
SWAPS = {
    "+": ["-"], "-": ["+"], "*": ["+"], "//": ["%"], "%": ["//"], "<<": [">>"], ">>": ["<<"],
    "<": ["<=", ">"], "<=": ["<"], ">=": [">", "<"], "==": ["!="], "!=": ["==", ">"],
    "and": ["or"], "or": ["and"], "while": ["if"], "min": ["max"], "max": ["min"],
    "e": ["n"], "n": ["e"],
}  # fmt: skip
SERVE = """
import sys
for line in sys.stdin:
    print(invert(*map(int, line.split())), flush=True)
"""


def mutants(source, swaps_for=SWAPS):
    """Each changed source, with a description of the change."""
    lines = source.splitlines(keepends=True)
    for token in tokenize.generate_tokens(io.StringIO(source).readline):
        swaps = swaps_for.get(token.string, [])
        if token.type == tokenize.NUMBER:
            swaps = [str(int(token.string, 0) + step) for step in (-1, 1)]
        for swap in swaps:
            (row, start), end = token.start, token.end[1]
            line = lines[row - 1][:start] + swap + lines[row - 1][end:]
            changed = "".join([*lines[: row - 1], line, *lines[row:]])
            try:
                compile(changed, "mutant", "exec")
            except SyntaxError:
                continue
            yield changed, f"line {row}: {line.strip()}"


def passes_check(source):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "mutant.py").write_text(source + SERVE, encoding="utf-8")
        # A mutant whose numbers keep growing must not fill the memory.
        plugin = "sh -c 'ulimit -v 1000000; exec python3 mutant.py'"
        command = ["rsalab", "check", "--backend", "plugin", "--plugin", plugin]
        patience = {"RSALAB_PATIENCE": "3", **os.environ}
        run = subprocess.run(command, cwd=folder, env=patience, capture_output=True, check=False)
    assert run.returncode == 0 or b"failed" in run.stdout, run
    return run.returncode == 0


def other_pairs(is_search):
    yield from ((e, n) for n in range(257, 640) for e in range(2, n))
    rng = random.Random(1)

    def number():
        runs = (bit * rng.randint(1, rng.choice([2, 8, 40])) for bit in "10" * rng.randint(1, 6))
        return int("".join(runs), 2)

    for _ in range(40_000):
        e, n = sorted([number(), number()])
        e = e % 1000 if is_search else e
        if 2 <= e < n:
            yield e, n


def wrong_pair(source, is_search):
    """A pair that the mutant gets wrong, crashes on, or takes seconds for."""
    scope = {}
    exec(source, scope)
    signal.signal(signal.SIGALRM, lambda *_: 1 / 0)
    for e, n in other_pairs(is_search):
        signal.alarm(5)
        try:
            if scope["invert"](e, n) != (pow(e, -1, n) if math.gcd(e, n) == 1 else "none"):
                return e, n
        except Exception:
            return e, n
        finally:
            signal.alarm(0)
    return None


def main():
    sources = {name: Path(__file__).with_name(f"{name}.py").read_text("utf-8") for name in METHODS}
    for name, source in sources.items():
        assert passes_check(source), f"the correct {name} must pass"
    everything = [(name, *it) for name, source in sources.items() for it in mutants(source)]
    if len(sys.argv) > 1:
        everything = random.Random(1).sample(everything, int(sys.argv[1]))
    score = Counter()
    for name, source, change in everything:
        if not passes_check(source):
            score[name, "caught"] += 1
        elif pair := wrong_pair(source, is_search=name == "fraction"):
            score[name, "survived"] += 1
            print(f"survived: {name}, {change}, wrong for (e, n) = {pair}", flush=True)
        else:
            score[name, "harmless"] += 1
    for name in METHODS:
        counts = (f"{score[name, fate]} {fate}" for fate in ["caught", "survived", "harmless"])
        print(f"{name}: {', '.join(counts)}")
    return any(fate == "survived" for _, fate in score)


if __name__ == "__main__":
    sys.exit(main())
