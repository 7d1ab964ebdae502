//! Mixed-integer rounding cuts (Nemhauser and Wolsey, 1990) on one limit in one period.
//!
//! With a crew of 14, two outages that need 8 each cannot run together, yet the LP runs 1.75 of them. Dividing the row by
//! 8 and rounding gives "at most one". For a divisor δ, let f be the fractional part of room / δ. Then
//!
//! ```text
//! F(a) = ⌊a / δ⌋ + max(0, frac(a / δ) − f) / (1 − f)
//! ```
//!
//! never falls and F(a) + F(b) ≤ F(a + b), so Σ amount ≤ room implies Σ F(amount) ≤ F(room). The amounts of tasks that
//! nearly surely run are first taken from both sides (Marchand and Wolsey, 2001), which is valid as F takes negatives.

use super::rows::{Knapsack, Row};
use super::tuning::TUNING;

/// F is steep where f is near 1, which would magnify rounding.
const GREATEST_FRACTION: f64 = 0.995;
/// Far more than rounding can add to a cut's left side.
const MARGIN: f64 = 1e-7;

/// A task that has a share in the period.
struct Running {
    choice: usize,
    /// Its amounts, each with its share.
    shares: Vec<(f64, f64)>,
    total: f64,
    /// The amount with the greatest share.
    usual: f64,
    /// Whether `usual` is taken from both sides.
    is_assumed: bool,
}

#[derive(Clone, Copy)]
struct Rounding {
    divisor: f64,
    fraction: f64,
}

impl Rounding {
    fn new(room: f64, divisor: f64) -> Option<Self> {
        let fraction = (room / divisor).rem_euclid(1.0);
        (fraction < GREATEST_FRACTION).then_some(Self { divisor, fraction })
    }

    fn of(self, amount: f64) -> f64 {
        let scaled = amount / self.divisor;
        scaled.floor() + (scaled - scaled.floor() - self.fraction).max(0.0) / (1.0 - self.fraction)
    }
}

impl Running {
    fn assumed(&self) -> f64 {
        if self.is_assumed { self.usual } else { 0.0 }
    }
}

fn room_left(room: f64, running: &[Running]) -> f64 {
    room - running.iter().map(Running::assumed).sum::<f64>()
}

/// By how much the point breaks the cut, over the cut's length.
fn depth(room: f64, running: &[Running], divisor: f64) -> f64 {
    let left = room_left(room, running);
    let Some(rounding) = Rounding::new(left, divisor) else { return 0.0 };
    let (mut excess, mut length) = (-rounding.of(left), f64::MIN_POSITIVE);
    for task in running {
        let idle = rounding.of(-task.assumed());
        let weights = task.shares.iter().map(|&(amount, share)| (rounding.of(amount - task.assumed()) - idle, share));
        let (sum, squares) =
            weights.fold((0.0, 0.0), |(sum, squares), (w, share)| (sum + w * share, squares + w * w * share));
        excess += idle + sum;
        length += squares / task.total;
    }
    excess / length.sqrt()
}

/// The deepest cut that is found for these shares of the cells.
pub(super) fn separate(knapsack: &Knapsack, share_of: impl Fn(u32) -> f64) -> Option<Row> {
    let mut running = Vec::new();
    for (choice, cells) in knapsack.choices.iter().map(|choice| &choice.cells).enumerate() {
        let shares = cells.iter().map(|&(cell, amount)| (amount, share_of(cell)));
        let shares: Vec<_> = shares.filter(|&(_, share)| share >= TUNING.least_share_in_cut).collect();
        if let Some(&(usual, _)) = shares.iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
            let total = shares.iter().map(|&(_, share)| share).sum();
            running.push(Running { choice, shares, total, usual, is_assumed: false });
        }
    }
    let (room, peak) = (knapsack.room, |task: &Running| task.shares.iter().map(|share| share.0).fold(0.0, f64::max));
    if running.iter().map(peak).sum::<f64>() <= room {
        return None;
    }
    running.sort_by(|a, b| b.total.total_cmp(&a.total));
    let mut divisors: Vec<_> = running.iter().flat_map(|task| &task.shares).map(|&(amount, _)| amount).collect();
    divisors.sort_by(f64::total_cmp);
    divisors.dedup();
    divisors.extend(Vec::from_iter(divisors.iter().map(|divisor| divisor / 2.0)));
    divisors.retain(|&divisor| divisor >= TUNING.finest_divisor * room);

    // Tries to assume the surest task, then the two surest, and so on.
    let (mut deepest, mut best) = (TUNING.least_depth, None);
    for count in 0..=running.len() {
        let is_sure = |task: &Running| task.total > 1.0 - TUNING.least_share_in_cut;
        if count == 0 || !running.get(count).is_some_and(is_sure) {
            for &divisor in &divisors {
                let depth = depth(room, &running, divisor);
                if depth > deepest {
                    (deepest, best) = (depth, Some((count, divisor)));
                }
            }
        }
        if count == running.len() || room_left(room, &running) < 0.0 {
            break;
        }
        running[count].is_assumed = true;
    }
    let (count, divisor) = best?;
    running.iter_mut().enumerate().for_each(|(i, task)| task.is_assumed = i < count);
    for i in 0..running.len() {
        running[i].is_assumed ^= true;
        let depth = depth(room, &running, divisor);
        running[i].is_assumed ^= depth <= deepest;
        deepest = deepest.max(depth);
    }
    cut(knapsack, &running, divisor)
}

fn cut(knapsack: &Knapsack, running: &[Running], divisor: f64) -> Option<Row> {
    let left = room_left(knapsack.room, running);
    let rounding = Rounding::new(left, divisor)?;
    let (mut entries, mut room) = (Vec::new(), rounding.of(left) + MARGIN);
    for (i, choice) in knapsack.choices.iter().enumerate() {
        let assumed = running.iter().find(|task| task.choice == i).map_or(0.0, Running::assumed);
        let idle = rounding.of(-assumed);
        room -= idle;
        entries.extend(choice.cells.iter().map(|&(cell, amount)| (cell, rounding.of(amount - assumed) - idle)));
    }
    Row::new(knapsack.period, &entries, room)
}
