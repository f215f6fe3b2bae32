//! TypeOneBound: Algorithm 5.1 of Banwait and Derickx.
//!
//! Up to duality μ is unramified, so it is 1 on the least principal power of each auxiliary prime. Either p divides a
//! difference between 1 and another value at some prime above q, or the point of X_0(p) meets the same cusp at all of
//! them, and then there is no formal immersion in characteristic q.

use std::sync::Arc;

use rug::Integer;

use super::Setting;
use super::multiple::{RunningGcd, Suspects};
use crate::Result;
use crate::primes::auxiliary::Fibre;
use crate::primes::frobenius::{Value, Values};

/// The fibres are sorted by cost this many at a time.
const BATCH_SIZE: usize = 16;

pub(super) fn type1_bound(setting: &Setting) -> Result<Suspects> {
    let immersion = setting.immersion;
    let mut gcd = RunningGcd::default();
    let mut fibres = setting.primes.from(3).filter(|fibre| fibre.as_ref().map_or(true, |fibre| fibre.is_whole));
    while !setting.strategy.is_content_with(&gcd) {
        let mut batch: Vec<Arc<Fibre>> = fibres.by_ref().take(BATCH_SIZE).collect::<Result<_>>()?;
        batch.sort_by(|x, y| cost(x).total_cmp(&cost(y)));
        // The dearer half is passed over: the next batch will have cheaper ones.
        for fibre in &batch[..BATCH_SIZE / 2] {
            let almost_good = immersion.fails_in_characteristic(fibre.characteristic);
            gcd.meet(&[multiples(fibre), almost_good.into_iter().map(Integer::from).collect()].concat());
            if setting.strategy.is_content_with(&gcd) {
                break;
            }
        }
    }
    let mut suspects = gcd.finish()?.suspects()?;
    immersion.bad.iter().for_each(|&p| suspects.add_prime(p.into()));

    // Remark 5.10: characteristic 2 serves for the levels at which a formal immersion there is known.
    let two = setting.primes.above(2)?;
    if two.is_whole && suspects.primes.iter().any(|&p| immersion.holds(p, 2)) {
        let multiples = multiples(&two);
        suspects.primes.retain(|&p| !immersion.holds(p, 2) || multiples.iter().any(|n| n.is_divisible(&p.into())));
    }
    Ok(suspects)
}

fn cost(fibre: &Fibre) -> f64 {
    fibre.primes.iter().map(|prime| prime.trace_count() * prime.power_bits()).sum()
}

/// q, and B and C of Definition 3.8 for each prime above it.
fn multiples(fibre: &Fibre) -> Vec<Integer> {
    let mut primes: Vec<_> = fibre.primes.iter().collect();
    primes.dedup_by_key(|prime| (prime.norm, prime.order));
    let distances = primes.into_iter().flat_map(|prime| Values::at(prime).distances_from(&Value::Rational(1.into())));
    distances.chain([fibre.characteristic.into()]).collect()
}
