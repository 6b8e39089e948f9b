//! No private number is left in the heap when the program exits.

use rsalab::format::KeyFile;

use crate::sandbox::{BINARY, Sandbox};

/// Runs under gdb as far as the exit system call, and saves the heap. To turn wiping off, it points
/// `zeroizing-alloc`'s function pointer at something harmless, so that both runs use one binary.
/// In both, `free` is made to return at once, so that no secret is hidden by reuse of its memory.
const SCRIPT: &str = r#"
import re
run = lambda command: gdb.execute(command, to_string=True)
run("set language c")
run("break __libc_start_main")
run("run")
run("set *(unsigned char *) free = 0xc3")
if not WIPING:
    wiper = re.search(r"(0x\w+)\s+\S*WIPER", run("info variables WIPER"))
    name = re.search(r"(zeroizing_alloc::WIPER)", run("info variables WIPER"))
    address = wiper[1] if wiper else f"&'{name[1]}'"
    run(f"set *(void **) {address} = &getpid")
run("catch syscall exit_group")
run("continue")
start, end = re.search(r"(0x\w+)\s+(0x\w+).*\[heap\]", run("info proc mappings")).groups()
run(f"dump memory heap {start} {end}")
"#;

/// One arena that never shrinks keeps every allocation, of every thread, in the saved heap.
const ONE_HEAP: [&str; 3] =
    ["MALLOC_ARENA_MAX=1", "MALLOC_MMAP_MAX_=0", "MALLOC_TRIM_THRESHOLD_=4000000000"];

fn heap_at_exit(s: &Sandbox, arguments: &str, wiping: bool) -> Vec<u8> {
    s.write("dump.py", format!("WIPING = {}{SCRIPT}", u8::from(wiping)));
    let _ = std::fs::remove_file(s.path("heap"));
    let gdb = [
        "gdb",
        "-batch",
        "-nx",
        "-ex",
        "set breakpoint pending on",
        "-x",
        "dump.py",
        "--args",
        BINARY,
    ];
    let command: Vec<_> = ONE_HEAP.into_iter().chain(gdb).chain(arguments.split(' ')).collect();
    let run = s.spawn("env", &command, b"");
    assert!(s.path("heap").exists(), "{}", run.stderr());
    s.read("heap")
}

/// Which of p, q and d have 32 bytes in a row in the heap, as limbs or as big-endian bytes.
fn secrets_in(heap: &[u8], key: &[u8]) -> Vec<&'static str> {
    let key = KeyFile::read(key).unwrap().private_key().unwrap();
    let x = key.numbers();
    let found = |(_, number): &(&str, rsalab::BigUint)| {
        let forms = [number.to_bytes_le(), number.to_bytes_be()];
        let pieces: Vec<_> = forms.iter().flat_map(|form| form.chunks_exact(32)).collect();
        heap.windows(32).any(|window| pieces.contains(&window))
    };
    [("p", x.p()), ("q", x.q()), ("d", x.d())]
        .into_iter()
        .filter(found)
        .map(|(name, _)| name)
        .collect()
}

#[test]
#[ignore = "needs gdb with Python, and glibc"]
fn the_heap_is_clean_at_exit() {
    let s = Sandbox::new();
    s.ok("rsalab encrypt --key key.pem -i message -o ciphertext");
    let commands = [
        ("keygen -e 65537 --seed rsalab-demo-65537 --force -o made", "key.pem"),
        ("decrypt --key key.pem -i ciphertext -o made", "message"),
    ];
    for (arguments, expected) in commands {
        let clean = heap_at_exit(&s, arguments, true);
        assert_eq!(s.read("made"), s.read(expected), "{arguments} ran to its end");
        assert_eq!(secrets_in(&clean, &s.read("key.pem")), [""; 0], "{arguments}");
        let control = secrets_in(&heap_at_exit(&s, arguments, false), &s.read("key.pem"));
        assert_eq!(control, ["p", "q", "d"], "{arguments}, with wiping off");
        std::fs::remove_file(s.path("made")).unwrap();
    }
}
