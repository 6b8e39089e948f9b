//! Hiding a value from the optimiser, so that it keeps the code as it is written.

#![allow(unsafe_code)]

/// Returns `word`, which the optimiser must have in a register here and now. Left alone on
/// x86-64, it saves up a column's carries and counts them with vector code, which is far slower.
#[inline(always)]
#[allow(unused_mut)]
pub(super) fn pinned(mut word: u64) -> u64 {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the template is only a comment, so no instruction runs.
    unsafe {
        std::arch::asm!("/* {0} */", inout(reg) word, options(nostack, preserves_flags));
    }
    word
}

/// All ones or all zeros, hidden from the optimiser so that it stays arithmetic and never becomes
/// a branch.
#[inline(always)]
pub(crate) fn mask(set: bool) -> u64 {
    let mask = u64::from(set).wrapping_neg();
    if cfg!(target_arch = "x86_64") { pinned(mask) } else { std::hint::black_box(mask) }
}
