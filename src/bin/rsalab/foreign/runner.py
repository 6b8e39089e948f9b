"""Loads a user's Python file, and serves its functions to rsalab, one JSON line at a time."""

import sys

# `python -c` puts the current folder on the path. A file there must not replace one of our own imports.
sys.path[:] = [folder for folder in sys.path if folder]
LOADED_BY_PYTHON = set(sys.modules)

import ast
import builtins
import contextlib
import importlib.machinery
import importlib.util
import inspect
import json
import linecache
import math
import operator
import os
import time
import traceback
from collections.abc import Mapping
from types import SimpleNamespace

GIVEN_PATH = os.path.abspath(os.environ.pop("RSALAB_FILE"))
PATH = os.path.realpath(GIVEN_PATH)
END_OF_CALL = os.environ.pop("RSALAB_END_OF_CALL").encode() + b"\n"
IS_TIMED = "RSALAB_TIMING" in os.environ
IS_DEEP = bool(os.environ.pop("RSALAB_DEEP_RECURSION", ""))

# The protocol keeps the two pipes. The user's code reads nothing, and prints to standard error.
requests, replies, errors = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"), os.dup(2)
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)
for stream in sys.stdout, sys.stderr:
    stream.reconfigure(encoding="utf-8", errors="replace", line_buffering=True)


class WrongType(Exception):
    def __init__(self, value, wanted):
        super().__init__(f"it returned the {type(value).__name__} {value!r:.40}, and must return {wanted}")
        self.is_float = isinstance(value, float)


def send(reply):
    for stream in sys.stdout, sys.stderr, sys.__stdout__, sys.__stderr__:
        # The user's code may have replaced, detached or closed it.
        with contextlib.suppress(Exception):
            stream.flush()
    os.write(errors, END_OF_CALL)
    replies.write(json.dumps(reply).encode() + b"\n")
    replies.flush()


def describe(error):
    """The exception, with the last line of the user's file that led to it."""
    reply = {"error": f"{error!s:.300}", "error_type": type(error).__name__}
    rows = [row for frame, row in traceback.walk_tb(error.__traceback__) if frame.f_code.co_filename == PATH]
    if rows:
        line = linecache.getline(PATH, rows[-1] or 0).strip()
        reply["error_place"] = f"{os.path.basename(PATH)}, line {rows[-1]}: {line:.200}"
    return reply


def load():
    """Loads the file as Python would find it and its neighbours, but not as the main program."""
    folder, name = os.path.dirname(PATH), os.path.splitext(os.path.basename(PATH))[0]
    sys.path[:0], sys.argv = dict.fromkeys([folder, os.path.dirname(GIVEN_PATH)]), [GIVEN_PATH]
    for ours in set(sys.modules) - LOADED_BY_PYTHON:
        if os.path.isfile(os.path.join(folder, f"{ours}.py")):
            del sys.modules[ours]

    # A file in a package is known by its whole name, from the folder that holds the package.
    root, names = folder, [name]
    is_relative = has_relative_import()
    while os.path.isfile(os.path.join(root, "__init__.py")) or (is_relative and root == folder):
        root, package = os.path.split(root)
        names.insert(0, package)
        if not package:
            break
    sys.path.append(root)
    if is_relative:
        return importlib.import_module(".".join(part for part in names if part != "__init__"))

    spec = importlib.util.spec_from_file_location(name, PATH, loader=importlib.machinery.SourceFileLoader(name, PATH))
    module = importlib.util.module_from_spec(spec)
    sys.modules.setdefault(name, module)
    spec.loader.exec_module(module)
    return module


def has_relative_import():
    with open(PATH, "rb") as file:
        tree = ast.parse(file.read(), PATH)
    return any(isinstance(node, ast.ImportFrom) and node.level for node in ast.walk(tree))


def functions_in(module):
    """Each function by its name, and each method of a class or of an object as `Name.method`."""
    functions = {}
    for name, value in list(vars(module).items()):
        if callable(value) and not isinstance(value, type):
            functions[name] = value
            continue
        owner = value if isinstance(value, type) else type(value)
        if owner.__module__ == "builtins":
            continue
        for method in dir(owner):
            kind = inspect.getattr_static(owner, method, None)
            if method.startswith("__") or not (callable(kind) or isinstance(kind, (staticmethod, classmethod))):
                continue
            functions[f"{name}.{method}"] = method_of(value, method)
    return functions


def method_of(owner, name):
    """A method that takes `self` is called on one object of its class, which is made when it is first needed."""
    method = getattr(owner, name)
    if not (isinstance(owner, type) and inspect.isfunction(method) and method.__code__.co_varnames[:1] == ("self",)):
        return method
    objects = []

    def call(*arguments):
        objects[:] = objects or [owner()]
        return method(objects[0], *arguments)

    call.__wrapped__ = method
    return call


def decimal(value):
    """Any kind of integer will do, such as gmpy2's or NumPy's."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise WrongType(value, "an int")
    return str(operator.index(value))


def outline(key, depth=0):
    """As much of a key as JSON can hold, so that rsalab can look for its numbers."""
    if key is None or isinstance(key, bool):
        return key
    if hasattr(key, "__index__"):
        return decimal(key)
    if isinstance(key, float):
        return str(int(key)) if key.is_integer() and abs(key) < 2**53 else None
    if isinstance(key, (str, bytes)):
        return key if isinstance(key, str) else key.decode("latin-1")
    if depth == 3:
        return False
    if isinstance(key, Mapping):
        fields = dict(key)
    elif isinstance(key, (tuple, list)) and not hasattr(key, "_fields"):
        return [outline(part, depth + 1) for part in key[:8]]
    else:
        names = [*getattr(key, "_fields", ()), *getattr(key, "__dict__", ()), *"nedpq"]
        fields = {name: getattr(key, name) for name in names if has_value(key, name)}
    return {str(name): outline(part, depth + 1) for name, part in list(fields.items())[:40]}


def has_value(key, name):
    """A public key may raise any kind of error when it is asked for d."""
    try:
        return not callable(getattr(key, name))
    except Exception:
        return False


def encode(name, result):
    if name.startswith("verify"):
        if not isinstance(result, bool):
            raise WrongType(result, "True or False")
        return {"valid": result}
    if name.endswith("_int"):
        return {"output": decimal(result)}
    if not isinstance(result, (bytes, bytearray, memoryview)):
        raise WrongType(result, "bytes")
    return {"output": result.hex()}


def arguments(request):
    key = {name: it if name.endswith("pem") else int(it) for name, it in request["key"].items()}
    read = int if request["function"].endswith("_int") else bytes.fromhex
    return [SimpleNamespace(**key), *(read(request[it]) for it in ("input", "signature") if it in request)]


def euclid(e, n):
    """The extended Euclidean algorithm, for `compare` to time beside the user's function."""
    g, u, i, v = n, e, 0, 1
    while u:
        q, rest = divmod(g, u)
        g, u, i, v = u, rest, v, i - q * v
    return i % n if g == 1 else None


@contextlib.contextmanager
def without_printing():
    real_print, builtins.print = builtins.print, lambda *_, **__: None
    try:
        yield
    finally:
        builtins.print = real_print


def timed_once(function, e, n):
    start = time.perf_counter_ns()
    result = function(e, n)
    return result, time.perf_counter_ns() - start


def timed(function, e, n):
    """The results of enough calls to time, with the nanoseconds of one call and of the first."""
    start = time.perf_counter_ns()
    first, first_ns = timed_once(function, e, n)
    results = [first]
    while (elapsed := time.perf_counter_ns() - start) < 30_000:
        results += [function(e, n) for _ in results]
    return results, {"ns": min(elapsed / len(results), first_ns), "first_ns": first_ns}


def speed_up(function):
    """How many times as quick a second call with the same pair is as the first. It is the median of many pairs."""
    ratios, end = [], time.monotonic() + 0.3
    for n in range(2000, 2400):
        e = 1009 + 2 * (n % 89)
        if math.gcd(e, n) == 1 and time.monotonic() < end:
            ratios.append(timed_once(function, e, n)[1] / max(timed_once(function, e, n)[1], 1))
    return sorted(ratios)[len(ratios) // 2]


def invert(function, e, n):
    if IS_TIMED:
        with without_printing():
            (d, *again), times = timed(function, e, n)
    else:
        d, again, times = function(e, n), [], {}
    for other in again:
        if other != d and other == other:  # NaN is not equal even to itself.
            return {"wrong_type": f"it returned {d!r:.40}, and then {other!r:.40} for the same pair"}

    if d is None or (isinstance(d, str) and d in ("none", "skip")):
        return {d or "none": True}
    if d is False:
        return {"sentinel": "false", "shown": "False"}
    if isinstance(d, float) and math.isnan(d):
        return {"sentinel": "nan", "shown": "nan"}
    if isinstance(d, str) and not d.lstrip("-").isdigit():
        return {"sentinel": "string", "shown": f"{d!a:.60}"}
    return {"output": decimal(d), **times}


def takes(function, *arguments):
    try:
        inspect.signature(function).bind(*arguments)
    except TypeError:
        return False
    except ValueError:
        pass  # A function that is written in C may not show its parameters.
    return True


def required_parameters(function):
    parameters = inspect.signature(function).parameters.values()
    return [parameter.name for parameter in parameters if parameter.default is parameter.empty]


# The user's newest key and ciphertext. They never leave this process.
newest = SimpleNamespace(key=None, ciphertext=None)


def keygen(function, request):
    size = [request["bits"]] if "bits" in request else []
    # A function that takes neither form is called with the size, so that the user sees the error.
    if not takes(function, *size) and (takes(function) or not size):
        return {"skip": True}
    newest.key = function(*size)
    return {"skip": True} if newest.key is None else {"key": outline(newest.key)}


def encrypt_text(function, request):
    newest.ciphertext = function(newest.key, request["input"])
    return {"skip": True} if newest.ciphertext is None else {"output": f"{newest.ciphertext!a:.1000}"}


def decrypt_text(function, _):
    text = function(newest.key, newest.ciphertext)
    if text is None:
        return {"skip": True}
    if isinstance(text, str):
        text = text.encode(errors="replace")
    if not isinstance(text, (bytes, bytearray)):
        raise WrongType(text, "a str")
    return {"output": text.decode(errors="replace")}


ROUND_TRIP = {"keygen": keygen, "encrypt_text": encrypt_text, "decrypt_text": decrypt_text}


def answer(functions, request):
    name = request["function"]
    if "speed_up" in request:
        with without_printing():
            return {"speed_up": speed_up(functions[name])}
    if "e" in request:
        return invert(euclid if name == "rsalab euclid" else functions[name], int(request["e"]), int(request["n"]))
    if name not in functions:
        return {"skip": True}
    if name in ROUND_TRIP:
        return ROUND_TRIP[name](functions[name], request)
    result = functions[name](*arguments(request))
    return {"skip": True} if result is None else encode(name, result)


def is_own(function):
    return getattr(getattr(inspect.unwrap(function), "__code__", None), "co_filename", None) == PATH


def main():
    if IS_DEEP:
        sys.setrecursionlimit(15_000)
    try:
        functions = functions_in(load())
    except (Exception, SystemExit) as error:
        return send(describe(error))
    if IS_DEEP:
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 15_000))
    own = {name: required_parameters(function) for name, function in functions.items() if is_own(function)}
    send({"functions": list(functions), "own": own})
    for line in requests:
        try:
            send(answer(functions, json.loads(line)))
        except WrongType as error:
            send({"wrong_type": str(error), "float": error.is_float})
        except (Exception, SystemExit) as error:
            send(describe(error))


main()
