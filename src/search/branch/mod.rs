//! Branch and cut on the starts: the exact method that takes any problem, and so a coordinator's rules.
//!
//! It solves the model that a MILP solver would get, with a column for each start. That model's LP is close where
//! outages have dates that they prefer, and a few dozen splits prove a year. A general solver is slow on it all the
//! same, since it has thousands of long rows of which a hundred or two ever bind. Here a row holds the starts of a job
//! as one run, and enters the LP only while it binds. That leaves an LP so small that each node can have its own copy.
//!
//! | part | does |
//! |---|---|
//! | [`encode`], [`model`], [`row`] | state the problem, and rule out the starts that cannot fit |
//! | [`simplex`] | solves the LP, gives the bound, and rules out the starts that would cost too much |
//! | [`cuts`] | raise the bound |
//! | [`tree`], [`nodes`], [`branching`] | split the problem until each part is solved or cannot beat the best schedule |
//! | [`improve`] | finds better schedules by small trees on parts of the problem |
//! | [`effort`] | shares a thread between the last two |

mod branching;
mod cuts;
mod effort;
mod encode;
mod improve;
mod model;
mod nodes;
mod row;
mod simplex;
#[cfg(test)]
mod tests;
mod tree;
mod tuning;

use std::ops::Range;
use std::time::Duration;

use crate::error::Result;
use crate::problem::Problem;

use super::local::Rng;
use super::{Method, Race, Refusal, Search};

use branching::Pseudocosts;
use effort::Effort;
use encode::Encoded;
use improve::Improver;
use simplex::Lp;
use tree::{Care, Referee, Tree};
use tuning::TUNING;

/// How long a thread waits that has no node and no schedule to improve.
const PAUSE: Duration = Duration::from_millis(1);

pub(super) struct Branch<'a> {
    encoded: Encoded<'a>,
    /// One for each thread that it has had.
    efforts: Vec<Effort>,
}

impl<'a> Branch<'a> {
    /// For a tightened problem.
    pub fn new(problem: &'a Problem, turn: &Race<'_>) -> Result<Self, Refusal> {
        Ok(Self { encoded: Encoded::new(problem, turn)?, efforts: Vec::new() })
    }
}

impl Search for Branch<'_> {
    fn run(&mut self, turn: &Race<'_>) -> Result<bool> {
        let (Self { encoded, efforts }, threads) = (self, turn.budget.threads);
        let Encoded { model, periods, .. } = &*encoded;
        while efforts.len() < threads {
            let tree = match efforts.first() {
                Some(first) => first.tree.share(),
                None => Tree::new(Lp::new(model.clone()), Care::Thorough, Pseudocosts::new(model.jobs.len())),
            };
            let rng = Rng::new(turn.budget.seed, efforts.len());
            efforts.push(Effort::new(tree, Improver::new(model.clone(), periods.clone(), rng)));
        }
        // A thread that panics leaves its node unfinished, and the others must not wait for it.
        let turn = &turn.share(1.0);
        let work = |effort: &mut Effort| {
            let _ending = Ending(turn);
            while !turn.is_over() && effort.tree.bound() < f64::INFINITY {
                if !effort.step(&RaceReferee { encoded, turn }) {
                    std::thread::sleep(PAUSE);
                }
                #[cfg(test)]
                turn.audit("branch and cut", |optimum| {
                    threads > 1 || encoded.columns(optimum).is_some_and(|own| effort.tree.holds(&own))
                });
                turn.raise_to_best(effort.tree.bound(), Method::Branch);
            }
            effort.tree.hand_back();
        };
        let (own, others) = efforts.split_at_mut(1);
        std::thread::scope(|scope| {
            others.iter_mut().take(threads - 1).for_each(|effort| _ = scope.spawn(|| work(effort)));
            work(&mut own[0]);
        });
        let splits: usize = efforts.iter().map(|effort| effort.tree.splits).sum();
        turn.log(format_args!("branch and cut has made {splits} splits"));
        Ok(efforts[0].tree.bound() < f64::INFINITY)
    }
}

/// Ends a turn when it is dropped.
struct Ending<'a>(&'a Race<'a>);

impl Drop for Ending<'_> {
    fn drop(&mut self) {
        self.0.end();
    }
}

/// Stands between the trees, which know only columns, and the race.
struct RaceReferee<'a> {
    encoded: &'a Encoded<'a>,
    turn: &'a Race<'a>,
}

impl Referee for RaceReferee<'_> {
    fn target(&self) -> f64 {
        self.turn.target()
    }

    fn best(&self) -> Option<Vec<usize>> {
        self.encoded.columns(&self.turn.best()?.0)
    }

    fn offer(&self, columns: &[usize]) {
        self.turn.offer(&self.encoded.schedule(columns));
    }

    fn rest(&self, open: &mut dyn Iterator<Item = Range<usize>>) -> f64 {
        self.encoded.period_costs(open)
    }
}
