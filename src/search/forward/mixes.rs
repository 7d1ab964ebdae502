//! Costs of periods, as a table of every mix of jobs that could run together in a period.
//!
//! What a job adds to an empty period moves into the cost of its starts, and the table keeps the rest. With 10 MW of
//! reserve and its square as the cost, jobs of 2 and 3 MW add −36 and −51 alone, and together 12 more than the sum.
//!
//! Copies, which are twins with the same costs, are listed by their number alone: six make 7 mixes and not 64.

use rustc_hash::FxHashMap;

use crate::objective::period::Accuracy;
use crate::problem::{Job, PeriodCosts, Problem, Use};
use crate::search::math::twins::are_twins;

use super::tuning::TUNING;

/// A mix is an earlier one and one more member.
#[derive(Clone, Copy)]
pub(super) struct Mix {
    pub parent: u32,
    pub member: u32,
    /// A bit for each member.
    pub bits: u64,
    /// Not negative.
    pub cost: f64,
}

/// The mixes of one period. The first is empty.
pub(super) struct Mixes {
    /// The jobs that can reach the period, by kind, with copies side by side.
    pub members: Vec<usize>,
    /// By member: the first of its copies. A mix has a copy only if it has those before it.
    pub firsts: Vec<usize>,
    pub all: Vec<Mix>,
    by_key: FxHashMap<u64, u32>,
}

/// What a job takes from a limit in some period at the least, in whole numbers.
struct Least {
    limit: usize,
    amount: f64,
}

/// Returns a problem with no costs of periods, and the mixes of each period. A schedule's cost in that problem and the
/// costs of its mixes add up to its true cost. `None` where mixes are too many, or `go_on` says no.
pub(super) fn tabulate(problem: &Problem, go_on: &dyn Fn() -> bool) -> Option<(Problem, Vec<Mixes>)> {
    let (mut periods, mut left) = (Vec::new(), TUNING.max_mixes);
    let is_copy = |a: &Job, b: &Job| are_twins(a, b) && a.first == b.first && a.cost == b.cost;
    let original = |job: &Job| problem.jobs.iter().position(|other| is_copy(other, job));
    let originals: Vec<_> = problem.jobs.iter().map(original).collect::<Option<_>>()?;
    for period in 0..problem.horizon {
        let mixes = Mixes::list(problem, &originals, period, left)?;
        left = left.checked_sub(mixes.all.len())?;
        periods.push(mixes);
    }
    score(problem, &mut periods, go_on)?;
    let mut linear = Problem { periods: PeriodCosts::default(), ..problem.clone() };
    for (period, mixes) in periods.iter_mut().enumerate() {
        let (constant, alone) = mixes.take_linear_part();
        linear.constant += constant;
        for (&j, alone) in mixes.members.iter().zip(alone) {
            let job = &mut linear.jobs[j];
            job.starts_covering(period).for_each(|start| job.cost[start - job.first] += alone);
        }
        let key = |mix: &Mix| members_of(mix.bits).map(|member| mixes.key(member)).sum();
        mixes.by_key = mixes.all.iter().map(key).zip(0..).collect();
    }
    Some((linear, periods))
}

impl Mixes {
    /// A mix is known by the sum of its members' keys, which counts the copies of each job.
    pub fn key(&self, member: usize) -> u64 {
        1 << self.firsts[member]
    }

    /// For a mix that keeps the limits.
    #[inline(always)]
    pub fn cost(&self, key: u64) -> f64 {
        self.all[self.by_key[&key] as usize].cost
    }

    pub fn dearest(&self) -> f64 {
        self.all.iter().map(|mix| mix.cost).fold(0.0, f64::max)
    }

    /// Without their costs. `None` if there are more than `most`.
    fn list(problem: &Problem, originals: &[usize], period: usize, most: usize) -> Option<Self> {
        let mut members: Vec<_> =
            (0..problem.jobs.len()).filter(|&j| problem.jobs[j].reach().contains(&period)).collect();
        if members.len() > u64::BITS as usize {
            return None;
        }
        members.sort_by_key(|&j| (problem.jobs[j].kind, originals[j]));
        let first = |&j: &usize| members.iter().position(|&other| originals[other] == originals[j]);
        let firsts: Vec<_> = members.iter().map(first).collect::<Option<_>>()?;
        let least = |job: &Job, Use { limit, need, .. }: &Use| {
            let amounts = job.starts_covering(period).map(|start| need.at(start, period));
            Least { limit: *limit, amount: problem.limits[*limit].whole(amounts.fold(f64::INFINITY, f64::min)) }
        };
        let jobs = members.iter().map(|&j| &problem.jobs[j]);
        let needs: Vec<Vec<_>> = jobs.map(|job| job.uses.iter().map(|used| least(job, used)).collect()).collect();
        let mut free: Vec<_> = problem.limits.iter().map(|limit| limit.whole(limit.room[period])).collect();
        let all = vec![Mix { parent: 0, member: 0, bits: 0, cost: 0.0 }];
        let mut mixes = Self { members, firsts, all, by_key: FxHashMap::default() };
        mixes.add_larger(0, &needs, &mut free, most)?;
        Some(mixes)
    }

    /// Adds each mix that fits and is the last one with more members, from `first` on. `None` if that makes more than `most`.
    fn add_larger(&mut self, first: usize, needs: &[Vec<Least>], free: &mut [f64], most: usize) -> Option<()> {
        let parent = self.all.len() - 1;
        for (member, own) in needs.iter().enumerate().skip(first) {
            let skips_a_copy = member > first && self.firsts[member] < member;
            if skips_a_copy || own.iter().any(|need| need.amount > free[need.limit]) {
                continue;
            }
            if self.all.len() >= most {
                return None;
            }
            let bits = self.all[parent].bits | 1 << member;
            self.all.push(Mix { parent: parent as u32, member: member as u32, bits, cost: 0.0 });
            own.iter().for_each(|need| free[need.limit] -= need.amount);
            self.add_larger(member + 1, needs, free, most)?;
            own.iter().for_each(|need| free[need.limit] += need.amount);
        }
        Some(())
    }

    /// Takes a constant, and a figure for each member, out of the mixes' costs.
    fn take_linear_part(&mut self) -> (f64, Vec<f64>) {
        let (empty, mut alone) = (self.all[0].cost, vec![0.0; self.members.len()]);
        for mix in self.all.iter().filter(|mix| mix.bits.count_ones() == 1) {
            alone[mix.member as usize] = mix.cost - empty;
        }
        let (alone, mut sums) = (Vec::from_iter(self.firsts.iter().map(|&first| alone[first])), Vec::new());
        self.sum_up(&alone, &mut sums);
        self.all.iter_mut().zip(sums).for_each(|(mix, sum)| mix.cost -= sum);
        let least = self.all.iter().map(|mix| mix.cost).fold(f64::INFINITY, f64::min);
        self.all.iter_mut().for_each(|mix| mix.cost -= least);
        (least, alone)
    }

    /// Fills `sums` with the sum of each mix's figures, which are by member.
    pub fn sum_up(&self, figures: &[f64], sums: &mut Vec<f64>) {
        sums.clear();
        sums.resize(self.all.len(), 0.0);
        for (i, mix) in self.all.iter().enumerate().skip(1) {
            sums[i] = sums[mix.parent as usize] + figures[mix.member as usize];
        }
    }
}

/// Gives each mix its cost. Mixes of the same kinds are scored once in a period, and in one period after another.
fn score(problem: &Problem, periods: &mut [Mixes], go_on: &dyn Fn() -> bool) -> Option<()> {
    // Each list of kinds has a number, and is a shorter list and one more kind.
    let (mut numbers, mut order) = (FxHashMap::<(u32, usize), u32>::default(), Vec::new());
    for (period, mixes) in periods.iter().enumerate() {
        let mut lists = vec![0];
        for mix in &mixes.all[1..] {
            let (kind, next) = (problem.jobs[mixes.members[mix.member as usize]].kind, numbers.len() as u32 + 1);
            lists.push(*numbers.entry((lists[mix.parent as usize], kind)).or_insert(next));
        }
        order.extend(lists.into_iter().zip(0u32..).map(|(list, mix)| (list, period as u32, mix)));
    }
    order.sort_unstable();
    let (mut scorer, mut running) = (problem.periods.scorer(Accuracy::Proof, |_| true), Vec::new());
    for (done, alike) in order.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).enumerate() {
        let (_, period, first) = alike[0];
        let mixes = &mut periods[period as usize];
        running.clear();
        running.extend(members_of(mixes.all[first as usize].bits).map(|m| problem.jobs[mixes.members[m]].outage));
        let cost = scorer(period as usize, &running);
        if !cost.is_finite() || (done.is_multiple_of(TUNING.mixes_between_checks) && !go_on()) {
            return None;
        }
        alike.iter().for_each(|&(.., mix)| mixes.all[mix as usize].cost = cost);
    }
    Some(())
}

/// The positions of the bits that are set.
pub(super) fn members_of(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (bits != 0).then_some(bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(member)
    })
}
