"""Counts how many wrong RSA programs `rsalab interop` catches. `rsalab` must be on the path.

    python3 tests/cli/mutants/score_interop.py [HOW MANY MUTANTS TO SAMPLE]

A mutant is `plain_rsa.py` with one token changed. Some changes do no harm. So a mutant that passes is
compared with the original, on other keys and on far more inputs, by code that shares nothing with
rsalab. If it differs there, it has survived, and the exit code is 1.
"""

import ast
import json
import math
import os
import random
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from types import SimpleNamespace

from score import SWAPS, mutants

SOURCE = Path(__file__).with_name("plain_rsa.py").read_text("utf-8")
MORE_SWAPS = {
    **SWAPS, ">": [">=", "<"], "^": ["|"], "|": ["&"], "**": ["*"], "True": ["False"], "False": ["True"],
    "p": ["q"], "q": ["p"], "dp": ["dq"], "dq": ["dp"], "all": ["any"], "lstrip": ["strip"], '"big"': ['"little"'],
}  # fmt: skip
DEFINITIONS = [it for it in ast.parse(SOURCE).body if isinstance(it, ast.FunctionDef)]


def functions_using(name):
    """The tested functions that a change in this function can affect, the nearest first."""
    uses = lambda it: any(getattr(node, "id", None) == name for node in ast.walk(it))
    callers = [it.name for it in DEFINITIONS if it.name != name and uses(it)]
    found = [name, *(other for caller in callers for other in functions_using(caller))]
    return [it for it in dict.fromkeys(found) if not it.startswith("_")]


def verdict(source, functions, flags=""):
    """`caught`, `caught with --hash`, `warned` or `passed`. Only the named functions are run, to save time."""
    notes = []
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "mutant.py").write_text(source, encoding="utf-8")
        for function in functions:
            # A mutant whose numbers keep growing must not fill the memory.
            command = f"ulimit -v 2000000; exec rsalab interop mutant.py --json --case {function} {flags}"
            patience = {"RSALAB_PATIENCE": "3", **os.environ}
            run = subprocess.run(command, shell=True, cwd=folder, env=patience, capture_output=True, check=False)
            (row,) = json.loads(run.stdout)["results"]
            if row["status"] == "failed":
                return "caught"
            notes += [note for note in row["warnings"] + row["limits"] if not note.startswith("to save time")]
            notes += [row["reason"]] if row["status"] == "skipped" else []
    # A change to the mask looks like a hash that rsalab lacks, unless the hash is demanded.
    if not flags and any("rsalab has" in note or "rsalab lacks" in note for note in notes):
        if verdict(source, functions, "--hash sha256 --mgf1-hash sha256") == "caught":
            return "caught with --hash"
    return "warned" if notes else "passed"


def load(source):
    scope = {}
    exec(source, scope)
    return SimpleNamespace(**scope)


def outcome(function, *arguments):
    """To raise an exception and to return False are both refusals."""
    try:
        return function(*arguments)
    except Exception:
        return False


def is_sound(key, bits):
    n, e, d, p, q = (key[name] for name in "nedpq")
    is_prime = lambda x: all(pow(base, x - 1, x) == 1 for base in (2, 3, 5, 7, 11, 13, 17) if base < x)
    has_size = bits - 1 <= n.bit_length() <= bits
    return has_size and n == p * q and p != q and is_prime(p) and is_prime(q) and e * d % math.lcm(p - 1, q - 1) == 1


def other_keys(right):
    for bits in range(592, 601):
        while (p := right._prime(bits // 2)) and (p * (q := right._prime(bits - bits // 2))).bit_length() != bits:
            pass
        n, e = p * q, 65537
        if math.gcd(e, (p - 1) * (q - 1)) == 1:
            d = pow(e, -1, (p - 1) * (q - 1))
            yield SimpleNamespace(n=n, e=e, d=d, p=p, q=q, dp=d % (p - 1), dq=d % (q - 1), qinv=pow(q, -1, p), bits=bits)


def changed_outputs(output, key, there, back):
    """The output itself, and outputs whose block differs from its block in one byte."""
    yield output
    block = bytearray(pow(int.from_bytes(output, "big"), there, key.n).to_bytes(len(output), "big"))
    for place in range(len(block)):
        for value in {0, 1, 2, block[place] ^ 1}:
            number = int.from_bytes(block[:place] + bytes([value]) + block[place + 1 :], "big")
            yield pow(number, back, key.n).to_bytes(len(output), "big")


def difference_in_keygen(mutant, _):
    for bits, count in [(16, 2000), (32, 2000), (256, 20)]:
        if not all((key := outcome(mutant.keygen, bits)) and is_sound(key, bits) for _ in range(count)):
            return f"keygen({bits})"
    return None


def difference(mutant, right):
    """Where the mutant does something else than the original with a key, if it does."""
    for key in other_keys(right):
        for m in [0, 1, key.p, key.n - 1, *(random.randrange(key.n) for _ in range(30))]:
            if outcome(mutant.encrypt_int, key, m) != pow(m, key.e, key.n):
                return "encrypt_int"
            if outcome(mutant.decrypt_int, key, m) != pow(m, key.d, key.n):
                return "decrypt_int"
        for padding in "pkcs1", "oaep":
            encrypt, decrypt = f"encrypt_{padding}", f"decrypt_{padding}"
            for length in range(70):
                message = bytes(random.choices([0, 1, 2, 255], k=length))
                theirs, ours = (outcome(getattr(it, encrypt), key, message) for it in (mutant, right))
                if bool(theirs) != bool(ours) or ours and outcome(getattr(right, decrypt), key, theirs) != message:
                    return encrypt
                if ours and outcome(getattr(mutant, decrypt), key, ours) != message:
                    return decrypt
            for it in changed_outputs(getattr(right, encrypt)(key, b"abc"), key, key.d, key.e):
                if outcome(getattr(mutant, decrypt), key, it) != outcome(getattr(right, decrypt), key, it):
                    return decrypt
        for padding in "pkcs1", "pss":
            sign, verify = f"sign_{padding}", f"verify_{padding}"
            for message in map(os.urandom, range(20)):
                if not outcome(getattr(right, verify), key, message, outcome(getattr(mutant, sign), key, message)):
                    return sign
                if not outcome(getattr(mutant, verify), key, message, getattr(right, sign)(key, message)):
                    return verify
            for it in changed_outputs(getattr(right, sign)(key, b"abc"), key, key.e, key.d):
                if outcome(getattr(mutant, verify), key, b"abc", it) != outcome(getattr(right, verify), key, b"abc", it):
                    return verify
    return None


class Endless(BaseException):
    """It is no Exception, so that it cannot be taken for a refusal."""


def interrupt(*_):
    raise Endless


def main():
    right = load(SOURCE)
    assert verdict(SOURCE, functions_using("_size")) == "passed", "the correct program must pass"
    everything = list(mutants(SOURCE, MORE_SWAPS))
    if len(sys.argv) > 1:
        everything = random.Random(1).sample(everything, int(sys.argv[1]))
    signal.signal(signal.SIGALRM, interrupt)
    score = Counter()
    for source, change in everything:
        row = int(change.split(":")[0].split()[1])
        changed = next(it.name for it in DEFINITIONS if it.lineno <= row <= it.end_lineno)
        fate = verdict(source, functions_using(changed))
        if fate == "passed":
            signal.alarm(120)
            try:
                compare = difference_in_keygen if "keygen" in functions_using(changed) else difference
                where = compare(load(source), right)
            except Endless:
                where = "a loop that does not end"
            signal.alarm(0)
            fate = f"survived, and is wrong in {where}" if where else "harmless"
        if fate != "caught":
            print(f"{fate}: {change}", flush=True)
        score[fate.split(",")[0]] += 1
    print(", ".join(f"{score[fate]} {fate}" for fate in ["caught", "caught with --hash", "warned", "survived", "harmless"]))
    return score["survived"] > 0


sys.exit(main())
