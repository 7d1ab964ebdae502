//! Decides which method runs when, for how long, and on how many threads. Nothing else does.

mod auto;
mod large;
mod tuning;

use std::panic::resume_unwind;

use crate::error::Result;
use crate::problem::Problem;

use super::{Annealing, Method, MilpRun, Race, Refusal, Search, anneal, branch, forward, graph, local};

use tuning::TUNING;
#[cfg(test)]
pub(super) use {auto::by_sides, large::run as large};

/// Runs a method on a tightened problem, until the race is over or the method has nothing more to try.
/// A named solver has a model to go with it, and [a function of its own](by_solver).
pub(crate) fn run(method: Method, problem: &Problem, race: &Race<'_>, annealing: &Annealing) -> Result<()> {
    let alone = |search: Result<&mut dyn Search, &mut Refusal>| match search {
        Ok(search) => {
            if problem.size() > TUNING.starts_to_seed {
                first_schedule(problem, race);
            }
            search.run(race).map(drop)
        }
        Err(_) if race.is_over() => Ok(()),
        Err(refusal) => Err(refusal.error(method)),
    };
    match method {
        Method::Auto | Method::Milp => auto::run(problem, race),
        Method::Graph => alone(graph::Graph::new(problem).as_mut().map(|graph| graph as _)),
        Method::Forward => match forward::Prepared::new(problem, race) {
            Ok(prepared) => alone(Ok(&mut prepared.search().without_giving_up())),
            Err(mut refusal) => alone(Err(&mut refusal)),
        },
        Method::Branch => alone(branch::Branch::new(problem, race).as_mut().map(|branch| branch as _)),
        Method::Anneal => {
            on_each_thread(race, |thread| anneal::run(problem, race, annealing, thread));
            Ok(())
        }
    }
}

/// Gives a model to its solver, with a first schedule from local search.
pub(crate) fn by_solver(run: MilpRun<'_>, race: &Race<'_>) -> Result<()> {
    local::quick(run.problem, race, TUNING.moves_before_solver);
    run.run(race)
}

/// Seeks a first schedule, in milliseconds.
fn first_schedule(problem: &Problem, race: &Race<'_>) {
    local::quick(problem, race, TUNING.first_moves * problem.jobs.len() as u64);
}

/// Does the work on each of the turn's threads, which are numbered from 0.
fn on_each_thread(turn: &Race<'_>, work: impl Fn(usize) + Sync) {
    std::thread::scope(|scope| {
        let work = &work;
        (1..turn.budget.threads).for_each(|thread| _ = scope.spawn(move || work(thread)));
        work(0);
    });
}

/// Does one piece of work on this thread, and the other on a new one.
fn both<A, B: Send>(own: impl FnOnce() -> A, other: impl FnOnce() -> B + Send) -> (A, B) {
    std::thread::scope(|scope| {
        let other = scope.spawn(other);
        (own(), other.join().unwrap_or_else(|panic| resume_unwind(panic)))
    })
}
