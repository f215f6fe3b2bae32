//! From a superset to the answer: each prime gets a witness, an exclusion, or stays open.

use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use super::superset::Superset;
use super::{IsogenyPrimes, KeptPrime, PrimesOptions, Scope, Type2Range};
use crate::modular_curves::exclusion::exclude;
use crate::modular_curves::witnesses::find_all;
use crate::{Header, NumberField, Progress, Result};

/// The curves of conductors 14, 11 and 26 over Q have isogenies of these degrees, and stay semistable over every field.
pub(super) const SEMISTABLE_OVER_Q: [u64; 4] = [2, 3, 5, 7];

pub(super) fn decide(
    field: &NumberField,
    superset: &Superset,
    options: &PrimesOptions,
    progress: &Progress,
) -> Result<IsogenyPrimes> {
    let header = Header::new("primes").over(field).assuming_grh(superset.assumes_grh);
    let mut answer = IsogenyPrimes::empty(header, options.scope);
    answer.superset = superset.survivors().map(|(p, _)| p).chain(superset.untested.iter().copied()).collect();
    answer.superset.sort_unstable();
    answer.open = answer.superset.clone();

    // The cheap witnesses spare the exclusion methods their hopeless cases, and those spare the point search its own.
    progress.report("witnesses", 0, 0);
    prove(field, &mut answer, 0)?;
    let (done, total) = (AtomicU64::new(0), answer.open.len() as u64);
    let attempt = |&p: &u64| {
        let exclusion = exclude(field, p, &options.exclusion());
        progress.report("exclusions", done.fetch_add(1, Ordering::Relaxed) + 1, total);
        exclusion
    };
    let exclusions = answer.open.par_iter().with_max_len(1).map(attempt).collect::<Result<Vec<_>>>()?;
    for exclusion in exclusions.into_iter().flatten().filter(|exclusion| superset.assumes_grh || !exclusion.assumes_grh)
    {
        answer.superset.retain(|&p| p != exclusion.prime);
        answer.open.retain(|&p| p != exclusion.prime);
        answer.excluded.push(exclusion);
    }
    if options.effort > 0 && !answer.open.is_empty() {
        progress.report("point search", 0, 0);
        prove(field, &mut answer, options.effort)?;
    }

    let kept = superset.survivors().filter(|(p, _)| answer.superset.contains(p));
    answer.kept_by = kept.map(|(prime, kinds)| KeptPrime { prime, kinds: kinds.iter().copied().collect() }).collect();
    answer.cm_fields = superset.cm_fields.clone();
    answer.type2 =
        superset.type2.as_ref().map(|search| Type2Range { bound: search.bound, checked_to: search.checked_to });
    answer.unfactored = superset.bounds.unfactored();
    answer.complete = answer.unfactored.is_empty() && superset.type2.as_ref().is_none_or(|search| search.complete);
    Ok(answer)
}

/// Moves the open primes that have witnesses to the proved ones.
fn prove(field: &NumberField, answer: &mut IsogenyPrimes, effort: u32) -> Result<()> {
    if answer.scope == Scope::Semistable {
        answer.proved = SEMISTABLE_OVER_Q.to_vec();
    } else {
        answer.witnesses.extend(find_all(field, &answer.open, effort)?);
        answer.witnesses.sort_by_key(|witness| witness.prime);
        answer.proved = answer.witnesses.iter().map(|witness| witness.prime).collect();
    }
    answer.open.retain(|p| !answer.proved.contains(p));
    Ok(())
}
