//! The last step of making a key: encrypting a message and decrypting it again.

use num_bigint::BigUint;

use crate::entropy;
use crate::error::{Error, Result};
use crate::explain::Working;
use crate::key::PrivateKey;
use crate::power::show_power;

/// Encrypts a random message and decrypts it. d has been checked by multiplication already, so this
/// tests the arithmetic that will use it. It also warns if encrypting changes nothing.
pub(crate) fn try_out(key: &PrivateKey, working: &mut Working) -> Result<()> {
    let public = key.public_key();
    let x = key.numbers();
    let message = entropy::nontrivial_residue(public.n())?;
    if key.decrypt_int(&public.encrypt_int(&message)?)? != message {
        return Err(Error::Fault);
    }
    if x.dp.is_one() && x.dq.is_one() {
        let cause = if x.d.is_one() { "d = 1" } else { "e mod λ(n) = 1" };
        working
            .warn(format_args!("{cause}, so encrypting changes nothing; choose other exponents"));
    }
    Ok(())
}

/// Records a message going there and back.
pub(crate) fn show_round_trip(key: &PrivateKey, working: &mut Working) -> Result<()> {
    if !working.is_shown() {
        return Ok(());
    }
    // A small key encrypts many messages to themselves. We show the first that changes, starting at
    // 65, which is the letter A.
    let changes = |m: &BigUint| key.public_key().encrypt_int(m).is_ok_and(|c| c != *m);
    let m = (65..128u8).chain(2..65).map(BigUint::from).find(changes).unwrap_or(2u8.into());
    let n = key.public_key().n();
    let e = key.public_key().e();
    let d = key.numbers().d();
    let plainly = |_, x: &BigUint| x.clone();
    key.show_crt_values(working);
    working.section("Round trip: encrypt a message, and decrypt it again");
    working.line(format_args!("$m = {m}$"));
    let c = show_power(&m, ('e', e), n, ['m', 'c'], plainly, working)?;
    show_power(&c, ('d', &d), n, ['c', 'm'], plainly, working)?;
    key.show_crt(&c, ['c', 'm'], working)
}
