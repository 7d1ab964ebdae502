//! Cuts: rows that every schedule keeps and the LP's point breaks.
//!
//! All come from one rule, mixed-integer rounding (Nemhauser and Wolsey, 1990). Add up some rows, each times a factor,
//! take any figure from all amounts of a job and from the room, and round. With a room of 14, two outages that need 8
//! cannot run together, yet the LP runs 1.75 of them. Times 1/8 and rounded down, the row says "at most one".
//!
//! Any factors that are not negative give a valid cut. Three searches propose them:
//!
//! | search | finds |
//! |---|---|
//! | [`by_divisor`] | which outages of different sizes cannot share one row |
//! | [`by_halves`] | odd rings: a job that would meet another on either of two days, or three jobs of which any two clash |
//! | [`by_tableau`] | whatever makes a share of the LP's point fractional |

use std::sync::Arc;

use super::TUNING;
use super::row::{Row, Run, bit};
use super::simplex::{FEASIBLE, Lp, ZERO, accumulate};

/// More than rounding can take from a column's amount in a sum of rows, whose factors are at most `LARGEST_SUM` in all.
const ROUNDING: f64 = 1e-9;
const LARGEST_SUM: f64 = 200.0;
/// A room that is nearer than this to a whole number is not worth rounding.
const LEAST_FRACTION: f64 = 0.01;

/// Rows, each with a factor.
type Factors<'a> = Vec<(&'a Row, f64)>;

/// A sum of rows that is to be rounded.
struct Recipe<'a> {
    rows: Factors<'a>,
    /// For each job, the column whose amount is taken from all, if any.
    anchors: Arc<[Option<usize>]>,
    /// The cut's amounts are multiples of one over this.
    grid: f64,
}

/// The deepest cuts that are found.
pub(super) fn separate(lp: &Lp) -> Vec<Arc<Row>> {
    let (sums, support) = (lp.sums(), lp.support());
    let mut anchors = vec![None; lp.model.jobs.len()];
    for shares in support.chunk_by(|a, b| lp.model.columns[a.0].job == lp.model.columns[b.0].job) {
        let greatest = shares.iter().max_by(|a, b| a.1.total_cmp(&b.1));
        anchors[lp.model.columns[shares[0].0].job] = greatest.map(|&(column, _)| column);
    }
    let anchors: Arc<[_]> = anchors.into();
    let rows = lp.model.rows.iter().map(|row| (&**row, row.room - row.load(&sums)));
    let rows: Vec<_> = rows.filter(|&(_, slack)| slack < TUNING.divided_slack).collect();
    let single = rows.iter().filter_map(|(row, _)| by_divisor(row, &sums, anchors.len()));
    let several = [by_halves(&rows, &support, &anchors, lp), by_tableau(lp)].into_iter().flat_map(shortest);
    let several = several.map(|rows| Recipe { rows, anchors: anchors.clone(), grid: 1.0 });
    let cuts = single.chain(several).filter_map(|recipe| recipe.round(lp)).map(|cut| (depth(&cut, &sums), cut));
    let mut cuts: Vec<_> = cuts.filter(|&(depth, _)| depth > TUNING.least_depth).collect();
    cuts.sort_by(|a, b| b.0.total_cmp(&a.0));
    cuts.dedup_by(|a, b| (a.0 - b.0).abs() < ZERO && a.1.jobs == b.1.jobs);
    cuts.into_iter().take(TUNING.cuts_a_round + anchors.len() / TUNING.jobs_a_cut).map(|(_, cut)| cut.into()).collect()
}

/// The few that have the least in them, each once.
fn shortest(mut sums: Vec<Factors<'_>>) -> impl Iterator<Item = Factors<'_>> {
    let size = |rows: &Factors<'_>| rows.iter().map(|&(row, factor)| factor * (1.0 + row.room.abs())).sum::<f64>();
    let is_same = |(a, b): (&(&Row, f64), &(&Row, f64))| std::ptr::eq(a.0, b.0) && (a.1 - b.1).abs() < FEASIBLE;
    sums.sort_by_cached_key(|rows| (size(rows) / FEASIBLE) as u64);
    sums.dedup_by(|a, b| a.len() == b.len() && a.iter().zip(b.iter()).all(is_same));
    sums.into_iter().take(TUNING.sums_a_round)
}

/// The rounding of an amount, where the room has this fractional part. It never falls, and F(a) + F(b) ≤ F(a + b).
fn rounded(amount: f64, fraction: f64) -> f64 {
    amount.floor() + (amount - amount.floor() - fraction).max(0.0) / (1.0 - fraction)
}

fn fraction(room: f64) -> Option<f64> {
    Some(room - room.floor()).filter(|fraction| (LEAST_FRACTION..1.0 - LEAST_FRACTION).contains(fraction))
}

impl Recipe<'_> {
    fn round(&self, lp: &Lp) -> Option<Row> {
        if self.rows.iter().map(|&(_, factor)| factor).sum::<f64>() > LARGEST_SUM {
            return None;
        }
        let (mut amounts, mut room, mut touched) = (vec![0.0; lp.model.columns.len() + 1], 0.0, 0);
        for &(row, factor) in &self.rows {
            row.add_to(&mut amounts, factor);
            room += factor * row.room;
            touched |= row.jobs;
        }
        accumulate(&mut amounts);
        let jobs = || lp.model.jobs.iter().cloned().enumerate().filter(|&(job, _)| touched & bit(job) != 0);
        for (job, columns) in jobs() {
            let anchor = self.anchors[job].map_or(0.0, |column| amounts[column]);
            amounts[columns].iter_mut().for_each(|amount| *amount += ROUNDING - anchor);
            room += 2.0 * ROUNDING - anchor;
        }
        let fraction = fraction(room)?;
        let mut cut = Row::new(self.grid * room.floor());
        for (job, columns) in jobs() {
            // Both sides are whole, so a little too much on the left does no harm.
            let whole = |amount: f64| (self.grid * rounded(amount, fraction) + ROUNDING).floor();
            let least = whole(amounts[columns.clone()].iter().copied().fold(f64::INFINITY, f64::min));
            cut.room -= least;
            let mut from = columns.start;
            for level in amounts[columns].chunk_by(|a, b| a == b) {
                cut.push(job, from..from + level.len(), whole(level[0]) - least);
                from += level.len();
            }
        }
        Some(cut.scaled())
    }
}

/// By how much the point breaks a cut, over how much the cut's left side varies among the point's columns.
fn depth(cut: &Row, sums: &[f64]) -> f64 {
    let variance = |runs: &[Run]| {
        let moment = |power| runs.iter().map(|run| run.share(sums) * run.amount.powi(power)).sum::<f64>();
        moment(2) - moment(1).powi(2)
            + TUNING.variance_a_job * runs.iter().map(|run| run.amount.powi(2)).fold(0.0, f64::max)
            + TUNING.variance_a_run * runs.len() as f64
    };
    (cut.load(sums) - cut.room) / cut.by_job().map(variance).sum::<f64>().sqrt()
}

/// Divides one row by one of its amounts. The jobs that most surely run are anchored where they do (Marchand and
/// Wolsey, 2001).
fn by_divisor<'a>(row: &'a Row, sums: &[f64], jobs: usize) -> Option<Recipe<'a>> {
    if row.runs.iter().all(|run| run.amount == row.unit) {
        return None;
    }
    let mut running: Vec<_> =
        row.runs.iter().map(|run| (run, run.share(sums))).filter(|run| run.1 > FEASIBLE).collect();
    running.sort_by(|a, b| b.1.total_cmp(&a.1));
    let sure = running.partition_point(|run| run.1 > 1.0 - FEASIBLE);
    let divisors = running[sure..].iter().take(TUNING.divisors).map(|(run, _)| run.amount);
    let (mut deepest, mut best) = (TUNING.least_depth, None);
    let mut room = row.room - running[..sure].iter().map(|(run, _)| run.amount).sum::<f64>();
    for (anchored, &(next, _)) in running.iter().enumerate().skip(sure).take(TUNING.divisors) {
        for divisor in divisors.clone() {
            let Some(fraction) = fraction(room / divisor) else { continue };
            let (mut excess, mut variance) = (-(room / divisor).floor(), 0.0);
            for (i, &(run, share)) in running.iter().enumerate().skip(sure) {
                let (amount, share) = if i < anchored { (-run.amount, 1.0 - share) } else { (run.amount, share) };
                let amount = rounded(amount / divisor, fraction);
                excess += amount * share;
                variance += amount * amount * (share * (1.0 - share) + TUNING.variance_a_job);
            }
            if excess > deepest * variance.sqrt() {
                (deepest, best) = (excess / variance.sqrt(), Some((anchored, divisor)));
            }
        }
        room -= next.amount;
        if room < 0.0 || running[..anchored].iter().any(|(run, _)| run.job == next.job) {
            break;
        }
    }
    let (anchored, divisor) = best?;
    let mut anchors = vec![None; jobs];
    running[..anchored].iter().for_each(|(run, _)| anchors[run.job as usize] = Some(run.from as usize));
    Some(Recipe { rows: vec![(row, 1.0 / divisor)], anchors: anchors.into(), grid: TUNING.grid })
}

/// Halves of rows whose sum has an odd room, little slack, and even amounts wherever the point has much of a share.
/// They are sought by elimination modulo 2 (Koster, Zymolka and Kutschka, 2009).
fn by_halves<'a>(
    rows: &[(&'a Row, f64)],
    support: &[(usize, f64)],
    anchors: &[Option<usize>],
    lp: &Lp,
) -> Vec<Factors<'a>> {
    struct Sum {
        /// A bit for each share whose amount is odd, one for an odd room, and one for each row that is in the sum.
        bits: Vec<u64>,
        slack: f64,
    }
    let job = |column: usize| lp.model.columns[column].job;
    let mut shares: Vec<_> = support.iter().copied().filter(|&(c, _)| anchors[job(c)] != Some(c)).collect();
    shares.sort_by(|a, b| b.1.total_cmp(&a.1));
    let rows = rows.iter().map(|&(row, slack)| (row, slack / row.unit));
    let rows: Vec<_> =
        rows.filter(|&(row, slack)| slack < TUNING.halved_slack && row.unit >= TUNING.finest_unit).collect();
    let (room_bit, has) = (shares.len(), |bits: &[u64], i: usize| bits[i / 64] >> (i % 64) & 1 == 1);
    let sum = |(r, &(row, slack)): (usize, &(&Row, f64))| {
        let anchor = |job: usize| anchors[job].map_or(0.0, |column| row.amount(column));
        let is_odd = |amount: f64| (amount / row.unit) as i64 & 1 == 1;
        let odd = shares
            .iter()
            .enumerate()
            .filter(|&(_, &(c, _))| row.jobs & bit(job(c)) != 0 && is_odd(row.amount(c) - anchor(job(c))));
        let room = row.room - row.by_job().map(|runs| anchor(runs[0].job as usize)).sum::<f64>();
        let mut bits = vec![0; (room_bit + 1 + rows.len()).div_ceil(64)];
        for i in odd.map(|(i, _)| i).chain(is_odd(room).then_some(room_bit)).chain([room_bit + 1 + r]) {
            bits[i / 64] |= 1 << (i % 64);
        }
        Sum { bits, slack }
    };
    let mut sums: Vec<_> = rows.iter().enumerate().map(sum).collect();
    let mut found = Vec::new();
    for share in 0..shares.len() {
        let weight = |sum: &Sum| (sum.slack > FEASIBLE, sum.bits.iter().map(|word| word.count_ones()).sum::<u32>());
        let Some(pivot) = (0..sums.len()).filter(|&s| has(&sums[s].bits, share)).min_by_key(|&s| weight(&sums[s]))
        else {
            continue;
        };
        let pivot = sums.swap_remove(pivot);
        for sum in sums.iter_mut().filter(|sum| has(&sum.bits, share)) {
            sum.bits.iter_mut().zip(&pivot.bits).for_each(|(own, other)| *own ^= other);
            sum.slack += pivot.slack;
            let odd = || ones(&sum.bits).take_while(|&i| i < room_bit).map(|i| shares[i].1).sum::<f64>();
            if has(&sum.bits, room_bit) && sum.slack + odd() < TUNING.halved_loss {
                let parts = ones(&sum.bits).filter(|&i| i > room_bit).map(|i| rows[i - room_bit - 1].0);
                found.push(parts.map(|row| (row, 0.5 / row.unit)).collect());
            }
        }
    }
    found
}

/// The positions of the bits that are set.
fn ones(bits: &[u64]) -> impl Iterator<Item = usize> {
    bits.iter().enumerate().flat_map(|(i, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| 64 * i + rest.trailing_zeros() as usize)
    })
}

/// Gomory's (1958) cuts for "this job has started by then": the fractional parts of the factors by which the tight rows
/// give that share.
fn by_tableau(lp: &Lp) -> Vec<Factors<'_>> {
    let mut basic: Vec<_> = lp.basic().collect();
    basic.sort_by_key(|&(_, column, _)| column);
    let mut found = Vec::new();
    for job in basic.chunk_by(|a, b| lp.model.columns[a.1].job == lp.model.columns[b.1].job) {
        let (mut factors, mut started) = (vec![0.0; lp.tight.len()], 0.0);
        for &(position, _, share) in &job[..job.len() - 1] {
            started += share;
            factors.iter_mut().zip(&lp.tight).for_each(|(factor, tight)| *factor += tight.inverse[position]);
            for sign in fraction(started).into_iter().flat_map(|_| [1.0, -1.0]) {
                let parts = factors.iter().zip(&lp.tight).map(|(factor, tight)| {
                    let whole = sign * factor * tight.row.unit;
                    (&*tight.row, (whole - (whole + ROUNDING).floor()) / tight.row.unit)
                });
                found.push(parts.filter(|&(_, factor)| factor > FEASIBLE).collect());
            }
        }
    }
    found
}
