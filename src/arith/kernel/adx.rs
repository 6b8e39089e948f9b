//! Whole products of 64-bit words in x86-64 assembly, on MULX and its two carry chains, ADCX and ADOX.
//! Being assembly, they are as fast in an unoptimised build as in an optimised one.
//!
//! Eight words of the running sum stay in registers, as a *window*. Each *row* adds one word times
//! a block of eight words to the window, and moves the window up by a word.
//!
//! | register | holds |
//! |---|---|
//! | r8 to r15 | the window |
//! | rsi | the address of the block |
//! | rdx | the word that multiplies the block; rbp is its address, and rcx is the end of those words |
//! | rbx | the word of the sum that goes into a row, and then the word that comes out; rdi is its address |
//! | rax | the low half of one product |

#![allow(unsafe_code)]

use std::arch::naked_asm;

use super::avx2::Avx2;
use super::products::{K, Products};
use super::simd::Simd;

/// Proof that the processor has BMI2 and ADX: only [`Adx::detect`] makes one.
#[derive(Clone, Copy)]
pub(crate) struct Adx(Avx2);

impl Adx {
    pub(super) fn detect(avx2: Avx2) -> Option<Self> {
        (is_x86_feature_detected!("bmi2") && is_x86_feature_detected!("adx")).then_some(Self(avx2))
    }
}

/// The length of `x` in bytes. It checks the lengths that the assembly relies on.
#[inline(always)]
fn checked_bytes(product: &[u64], x: &[u64], y: &[u64]) -> usize {
    let len = x.len();
    assert!(len >= K && len & (K - 1) == 0 && y.len() == len && product.len() == 2 * len);
    8 * len
}

impl Products for Adx {
    #[inline(always)]
    fn multiply(self, product: &mut [u64], x: &[u64], y: &[u64]) {
        let bytes = checked_bytes(product, x, y);
        // SAFETY: `self` proves that the processor has BMI2 and ADX, and the lengths are checked.
        unsafe { multiply(product.as_mut_ptr(), x.as_ptr(), y.as_ptr(), bytes) }
    }

    #[inline(always)]
    fn square(self, product: &mut [u64], x: &[u64]) {
        let bytes = checked_bytes(product, x, x);
        // SAFETY: `self` proves that the processor has BMI2 and ADX, and the lengths are checked.
        unsafe { square(product.as_mut_ptr(), x.as_ptr(), bytes) }
    }

    #[inline(always)]
    fn reduce(self, x: &mut [u64], product: &mut [u64], m: &[u64], inverse: u64) {
        let bytes = checked_bytes(product, x, m);
        // SAFETY: `self` proves that the processor has BMI2 and ADX, and the lengths are checked.
        unsafe { reduce(product.as_mut_ptr(), m.as_ptr(), bytes, inverse, x.as_mut_ptr()) }
    }

    #[inline(always)]
    fn with_vectors(self, work: impl FnOnce()) {
        self.0.enable(work);
    }
}

/// Joins lines of assembly.
macro_rules! lines {
    ($($line:expr),+ $(,)?) => { concat!($($line, "\n"),+) };
}

/// One product of a row. Its low word joins `below`, and its high word takes the place of `own`.
#[rustfmt::skip]
macro_rules! step {
    ($first:literal, $k:literal, $below:literal, $own:literal) => { lines!(
        concat!(".if ", $first, " > 0 && ", $first, " >= ", $k),
        concat!("    mov ", $below, ", ", $own),
        ".else",
        concat!("    adox ", $below, ", ", $own),
        ".endif",
        concat!(".if ", $first, " <= ", $k),
        concat!("    mulx ", $own, ", rax, [rsi + 8 * ", $k, "]"),
        concat!("    adcx ", $below, ", rax"),
        ".endif",
    ) };
}

/// Takes the lowest word off window + rbx + rdx·block, which always fits in nine words. The block's
/// words below `first` count as zero, and if there are any, so does rbx.
#[rustfmt::skip]
macro_rules! row {
    ($first:literal) => { lines!(
        "xor eax, eax",
        step!($first, 0, "rbx", "r8"),  step!($first, 1, "r8", "r9"),
        step!($first, 2, "r9", "r10"),  step!($first, 3, "r10", "r11"),
        step!($first, 4, "r11", "r12"), step!($first, 5, "r12", "r13"),
        step!($first, 6, "r13", "r14"), step!($first, 7, "r14", "r15"),
        "mov eax, 0",
        "adox r15, rax",
        "adcx r15, rax",
    ) };
}

/// One row for each word from rbp up to rcx, added to the sum at rdi. Both addresses move on.
#[rustfmt::skip]
macro_rules! rows {
    () => { lines!(
        "jmp 3f",
        "2:",
        ".irp i, 0, 8, 16, 24",
        "    mov rbx, [rdi + \\i]",
        "    mov rdx, [rbp + \\i]",
             row!(0),
        "    mov [rdi + \\i], rbx",
        ".endr",
        "add rdi, 32",
        "add rbp, 32",
        "3:",
        "cmp rbp, rcx",
        "jne 2b",
    ) };
}

/// Repeats an instruction for each register `r\i` of the window. `at!()` is its word of the sum.
macro_rules! window {
    ($($instruction:expr),+) => {
        lines!(".irp i, 8, 9, 10, 11, 12, 13, 14, 15", concat!($($instruction),+), ".endr")
    };
}

macro_rules! at {
    () => {
        "[rdi + 8 * \\i - 64]"
    };
}

/// A function's body, with so many bytes of stack, and with the caller's registers saved.
#[rustfmt::skip]
macro_rules! function {
    ($frame:literal; $($line:expr),+ $(,)?) => { naked_asm!(
        ".irp r, rbx, rbp, r12, r13, r14, r15", "push \\r", ".endr",
        concat!("sub rsp, ", $frame),
        $($line,)+
        concat!("add rsp, ", $frame),
        ".irp r, r15, r14, r13, r12, rbp, rbx", "pop \\r", ".endr",
        "ret",
    ) };
}

/// See [`Products::multiply`].
///
/// # Safety
/// The processor has BMI2 and ADX. `bytes` is a positive multiple of 64. `x` and `y` are that long,
/// and `product` is twice as long. The same holds for the two functions below.
#[unsafe(naked)]
#[rustfmt::skip]
unsafe extern "sysv64" fn multiply(product: *mut u64, x: *const u64, y: *const u64, bytes: usize) {
    // The stack holds y, the length, and the end of x.
    function!(24;
        "mov [rsp], rdx", "mov [rsp + 8], rcx", "lea rax, [rsi + rcx]", "mov [rsp + 16], rax",
        "add rcx, rdx",
        // For each block of x, add it times y to the product.
        "4:",
        "mov rbp, [rsp]",
        window!("xor r\\i, r\\i"),
        rows!(),
        window!("mov ", at!(), ", r\\i"),
        "sub rdi, [rsp + 8]", "add rdi, 64", "add rsi, 64",
        "cmp rsi, [rsp + 16]", "jne 4b",
    )
}

/// See [`Products::square`], and [`multiply`] for what makes it safe.
#[unsafe(naked)]
#[rustfmt::skip]
unsafe extern "sysv64" fn square(product: *mut u64, x: *const u64, bytes: usize) {
    // The stack holds the product, x, and the place of the current block's square.
    function!(24;
        "mov [rsp], rdi", "mov [rsp + 8], rsi", "lea rcx, [rsi + rdx]",
        // Clear the low half. Each word of the high half is written before it is read.
        "xorps xmm0, xmm0",
        "4:",
        ".irp i, 16, 32, 48, 64", "movups [rdi + rdx - \\i], xmm0", ".endr",
        "sub rdx, 64", "jnz 4b",

        // Each product of two different words occurs twice, so add it once: first those within
        // the block, and then the block times all the words above it.
        "5:",
        "mov [rsp + 16], rdi",
        window!("mov r\\i, ", at!()),
        "mov rdx, [rsi]",      row!(1), "mov [rdi], rbx",
        "mov rdx, [rsi + 8]",  row!(2), "mov [rdi + 8], rbx",
        "mov rdx, [rsi + 16]", row!(3), "mov [rdi + 16], rbx",
        "mov rdx, [rsi + 24]", row!(4), "mov [rdi + 24], rbx",
        "mov rdx, [rsi + 32]", row!(5), "mov [rdi + 32], rbx",
        "mov rdx, [rsi + 40]", row!(6), "mov [rdi + 40], rbx",
        "mov rdx, [rsi + 48]", row!(7), "mov [rdi + 48], rbx",
        "mov [rdi + 56], r8", "mov r8, r9", "mov r9, r10", "mov r10, r11", "mov r11, r12",
        "mov r12, r13", "mov r13, r14", "mov r14, r15", "xor r15d, r15d",
        "add rdi, 64", "lea rbp, [rsi + 64]",
        rows!(),
        window!("mov ", at!(), ", r\\i"),
        "mov rdi, [rsp + 16]", "add rdi, 128", "add rsi, 64",
        "cmp rsi, rcx", "jne 5b",

        // Double that sum on one carry chain, and add the square of each word on the other.
        "mov rdi, [rsp]", "mov rsi, [rsp + 8]", "sub rcx, rsi",
        "xor eax, eax",
        "6:",
        ".irp i, 0, 8, 16, 24, 32, 40, 48, 56",
        "    mov rdx, [rsi + \\i]", "mulx rdx, rax, rdx",
        "    mov r8, [rdi + 2 * \\i]", "mov r9, [rdi + 2 * \\i + 8]",
        "    adcx r8, r8", "adcx r9, r9", "adox r8, rax", "adox r9, rdx",
        "    mov [rdi + 2 * \\i], r8", "mov [rdi + 2 * \\i + 8], r9",
        ".endr",
        // These leave the flags alone.
        "lea rsi, [rsi + 64]", "lea rdi, [rdi + 128]", "lea rcx, [rcx - 64]",
        "jrcxz 7f", "jmp 6b",
        "7:",
    )
}

/// See [`Products::reduce`], and [`multiply`] for what makes it safe.
#[unsafe(naked)]
#[rustfmt::skip]
unsafe extern "sysv64" fn reduce(product: *mut u64, m: *const u64, bytes: usize, inverse: u64, x: *mut u64) {
    // The stack holds a block q of the quotient, and then from byte 64: the inverse, m, the length,
    // the carry as 0 or −1, the product's high half, and x.
    function!(112;
        "mov [rsp + 64], rcx", "mov [rsp + 72], rsi", "mov [rsp + 80], rdx",
        "mov qword ptr [rsp + 88], 0", "lea rax, [rdi + rdx]", "mov [rsp + 96], rax",
        "mov [rsp + 104], r8", "lea rcx, [rsi + rdx]",

        // For each block of the low half, find the q that clears it, and add q·m.
        "4:",
        "mov rsi, [rsp + 72]",
        window!("mov r\\i, ", at!()),
        ".irp i, 0, 8, 16, 24, 32, 40, 48, 56",
        "    mov rdx, r8", "imul rdx, [rsp + 64]", "mov [rsp + \\i], rdx", "xor ebx, ebx",
             row!(0),
        ".endr",
        "add rdi, 64", "lea rbp, [rsi + 64]", "mov rsi, rsp",
        rows!(),
        "mov rax, [rsp + 88]", "neg rax",
        window!("adc r\\i, ", at!()),
        "sbb rax, rax", "mov [rsp + 88], rax",
        window!("mov ", at!(), ", r\\i"),
        "sub rdi, [rsp + 80]", "add rdi, 64",
        "cmp rdi, [rsp + 96]", "jne 4b",

        // x is the high half, less m if there was a carry. rax is the mask, and rbx the borrow.
        "mov rsi, [rsp + 72]", "mov rbp, [rsp + 104]", "xor ebx, ebx",
        "5:",
        window!("mov r\\i, [rsi + 8 * \\i - 64]\n", "and r\\i, rax"),
        "neg rbx",
        window!("mov rdx, ", at!(), "\n", "sbb rdx, r\\i\n", "mov [rbp + 8 * \\i - 64], rdx"),
        "sbb rbx, rbx",
        "add rdi, 64", "add rbp, 64", "add rsi, 64",
        "cmp rsi, rcx", "jne 5b",
    )
}
