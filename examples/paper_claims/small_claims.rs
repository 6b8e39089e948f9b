//! The claims that need no plot.

use std::time::Instant;

use rand::rngs::StdRng;
use rsalab::{BigUint, KeyGen, Padding, Seed};

use crate::{METHODS, Result, invertible, random, unlimited};

fn mean_steps(name: &str, pairs: &[(BigUint, BigUint)]) -> Result<f64> {
    let inverter = unlimited(name)?;
    let steps = |(e, n): &(BigUint, BigUint)| Ok(inverter.invert(e, n)?.steps.unwrap_or_default());
    Ok(pairs.iter().map(steps).sum::<Result<u64>>()? as f64 / pairs.len() as f64)
}

pub(crate) fn complexity(rng: &mut StdRng) -> Result {
    println!("Mean steps over 300 random moduli\n\n| bits of n | e | {} |", METHODS.join(" | "));
    for (bits, e) in
        [(512, 257u32), (2048, 257), (8192, 257), (512, 65537), (2048, 65537), (8192, 65537)]
    {
        let pairs = invertible(300, || (e.into(), random(rng, bits)));
        let cell = |name| Ok(format!("{:.0}", mean_steps(name, &pairs)?));
        println!(
            "| {bits} | {e} | {} |",
            METHODS.map(cell).into_iter().collect::<Result<Vec<_>>>()?.join(" | ")
        );
    }
    Ok(())
}

pub(crate) fn euclid_divisions(rng: &mut StdRng) -> Result {
    println!(
        "\nEuclid's divisions over 1000 random pairs\n\n| bits | measured | with ln | with log2 |"
    );
    for bits in [256, 2048] {
        let measured = mean_steps(
            "euclid",
            &invertible(1000, || {
                (random(rng, bits + 1) % (BigUint::from(1u8) << bits), random(rng, bits))
            }),
        )?;
        let formula = |log: f64| 0.843 * log + 1.47;
        println!(
            "| {bits} | {measured:.0} | {:.0} | {:.0} |",
            formula(bits as f64 * 2f64.ln()),
            formula(bits as f64)
        );
    }
    Ok(())
}

pub(crate) fn storage(rng: &mut StdRng) -> Result {
    use rsalab::inverse::{Backend, Inverse, InverseError, Problem};

    /// Prints the heap that a method uses, without the check that follows it.
    struct Weighed(&'static dyn Backend);

    impl Backend for Weighed {
        fn name(&self) -> &str {
            self.0.name()
        }

        fn invert(&self, problem: &Problem<'_>) -> std::result::Result<Inverse, InverseError> {
            let usage = allocation_counter::measure(|| drop(self.0.invert(problem)));
            println!("| {} | {} |", self.name(), usage.bytes_max);
            self.0.invert(problem)
        }
    }

    println!("\nPeak heap bytes, with e = 65537 and n of 2048 bits\n");
    let (e, n) = &invertible(1, || (65537u32.into(), random(rng, 2048)))[0];
    for name in METHODS.into_iter().chain(["arazi"]) {
        rsalab::inverse::Inverter::new(&Weighed(rsalab::inverse::backend(name)?)).invert(e, n)?;
    }
    Ok(())
}

pub(crate) fn small_exponents() -> Result {
    println!(
        "\nSmall exponents, with 2048-bit keys\n\n| e | one encryption | bytes that a root exposes, unpadded | with OAEP |"
    );
    for e in [3, 17, 65537] {
        let key =
            KeyGen::new().exponent(u64::from(e)).seed(Seed::from_text("claims")).generate()?.key;
        let public = key.public_key();
        let (mut unpadded, mut padded) = (0, 0);
        for len in 1..=190 {
            let message = vec![b'A'; len];
            let is_power = |c: &BigUint| c.nth_root(e).pow(e) == *c;
            unpadded +=
                u32::from(is_power(&public.encrypt_int(&BigUint::from_bytes_be(&message))?));
            padded += u32::from(is_power(&BigUint::from_bytes_be(
                &public.encrypt(&Padding::default(), &message)?,
            )));
        }
        let time = |_| {
            let start = Instant::now();
            public.encrypt_int(&(public.n() - 2u8)).map(|_| start.elapsed())
        };
        let fastest = (0..200)
            .map(time)
            .collect::<rsalab::Result<Vec<_>>>()?
            .into_iter()
            .min()
            .unwrap_or_default();
        println!("| {e} | {fastest:.0?} | {unpadded} | {padded} |");
    }
    Ok(())
}
