//! Solvers that are programs of their own: write the model to a file, run the program, and read what it wrote.
//!
//! These programs exit with 0 on a time-out, and some write a solution file though they have no solution. So the status
//! and the bound come from their files and their logs, and the exit code only helps to word a failure.

mod answer;
mod calls;
mod log;
mod process;

#[cfg(any(test, not(feature = "cbc")))]
pub(super) use calls::CBC;
#[cfg(any(test, not(feature = "highs")))]
pub(super) use calls::HIGHS;
pub(super) use calls::{COMMAND, CPLEX, GLPK, GUROBI, SCIP};
pub(super) use process::locate;

use std::collections::HashSet;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use crate::logging;
use crate::milp::file::Listing;
use crate::milp::file::solution::{Claim, Solution};

use super::{Backend, End, Failure, Sizes, Task};
use calls::{Call, SOLUTION};
use process::Ended;

/// A program gets the time that is left, less this share of it, in which to start and to write its files.
const RESERVE: f64 = 0.05;
const RESERVE_SECONDS: (f64, f64) = (0.15, 2.0);
/// It stands for no limit, and fits the 32 bits in which GLPK counts milliseconds.
const LONGEST_SECONDS: f64 = 2e6;
const LARGEST_SOLUTION_BYTES: u64 = 1 << 30;
const VERSION_PATIENCE: Duration = Duration::from_secs(5);

pub(super) struct Program {
    /// Its name on the PATH; empty for the user's own command.
    pub executable: &'static str,
    /// The arguments with which it prints its version and ends.
    version_flags: &'static [&'static str],
    /// Once any of its logs has given it.
    version: OnceLock<String>,
    /// Writes the files that it reads, and gives its arguments.
    call: fn(&Call<'_>) -> std::io::Result<Vec<String>>,
}

impl Backend for Program {
    fn sizes(&self) -> Sizes {
        Sizes::PLAIN
    }

    fn is_program(&self) -> bool {
        true
    }

    fn version(&self) -> Option<String> {
        self.version.get().cloned()
    }

    fn ask_version(&self) -> Option<String> {
        let ask = || {
            let (folder, began) = (tempfile::tempdir().ok()?, Instant::now());
            let mut command = Command::new(locate(self.executable)?);
            command.args(self.version_flags).current_dir(folder.path());
            process::run(command, false, &|| began.elapsed() > VERSION_PATIENCE).ok()?.log.version
        };
        self.version().or_else(ask)
    }

    fn solve(&self, task: &Task) -> Result<End, Failure> {
        let cannot = |what: &'static str| move |error| Failure(format!("could not be {what}: {error}"));
        let folder = tempfile::Builder::new().prefix("overhaul-").tempdir().map_err(cannot("given a folder"))?;
        let system = task.choice.system.as_deref().ok_or_else(|| Failure("was given no names".into()))?;
        let model = task.scaling.model(&task.model);
        let listing = Listing::new(system, &model, Vec::new());
        let left = task.seconds_left().min(LONGEST_SECONDS);
        let seconds = (left - (RESERVE * left).clamp(RESERVE_SECONDS.0, RESERVE_SECONDS.1)).max(left / 2.0);
        let call = Call { task, folder: folder.path(), listing: &listing, start: task.start(), seconds };
        let command = self.command(&call).map_err(cannot("given its files"))?;
        if task.should_stop() {
            return Ok(End::Stopped);
        }
        logging::line(task.options.verbose, format_args!("running {command:?}"));
        let began = Instant::now();
        let ended = process::run(command, task.options.verbose, &|| task.should_stop()).map_err(cannot("started"))?;
        if let Some(version) = ended.log.version.clone().filter(|_| !self.executable.is_empty()) {
            _ = self.version.set(version);
        }
        // Some round their time down, and some stop early for fear of the next step.
        let is_timed_out = ended.was_stopped || began.elapsed().as_secs_f64() >= seconds / 2.0;
        let end = conclude(task, read(&folder.path().join(SOLUTION), &listing), &ended, is_timed_out)?;
        // It ran out of the time that it was given, so the result must say that the time limit ended the search.
        while end == End::Stopped && is_timed_out && !task.should_stop() && task.seconds_left() <= RESERVE_SECONDS.1 {
            std::thread::sleep(process::POLL);
        }
        Ok(end)
    }
}

impl Program {
    fn command(&self, call: &Call<'_>) -> std::io::Result<Command> {
        let mut words = (self.call)(call)?;
        let name = if self.executable.is_empty() { words.remove(0) } else { self.executable.into() };
        let mut command = Command::new(locate(&name).unwrap_or_else(|| PathBuf::from(name)));
        // Some leave a log where they run. The user's own command runs where its paths were typed.
        if !self.executable.is_empty() {
            command.current_dir(call.folder);
        }
        command.args(words);
        Ok(command)
    }
}

/// A solution with the names of the model's columns.
type Written<'a> = (Solution, &'a [String]);

/// `None` where the program wrote nothing, and the cause where it wrote nonsense.
fn read<'a>(path: &Path, listing: &'a Listing) -> Option<Result<Written<'a>, String>> {
    let (file, mut bytes) = (path.is_file().then(|| fs::File::open(path))?, Vec::new());
    if let Err(error) = file.and_then(|file| file.take(LARGEST_SOLUTION_BYTES).read_to_end(&mut bytes)) {
        return Some(Err(error.to_string()));
    }
    let (text, names) = (String::from_utf8_lossy(&bytes), &listing.column_names[..]);
    if text.trim().is_empty() {
        return None;
    }
    let known: HashSet<_> = names.iter().map(String::as_str).collect();
    let solution =
        answer::numbered(&text, names).map(Ok).or_else(|| Solution::parse(&text, &|name| known.contains(name)));
    let solution = solution.unwrap_or_else(|| Err("it is in no format of solution that is known".into()));
    Some(solution.map(|solution| (solution, names)))
}

/// Passes on the point and the bound that the program gave, once they are found to make sense.
fn conclude(
    task: &Task,
    written: Option<Result<Written<'_>, String>>,
    ended: &Ended,
    is_timed_out: bool,
) -> Result<End, Failure> {
    let log = &ended.log;
    // A file that we cut short is no fault of the program's.
    let nonsense = |cause| match ended.was_stopped {
        true => Ok(End::Stopped),
        false => Err(Failure(format!("wrote a solution that cannot be used: {cause}"))),
    };
    let (solution, names) = match written {
        Some(Ok(written)) => written,
        Some(Err(cause)) => return nonsense(cause),
        None if ended.was_stopped && log.bound.is_none() && task.seconds_left() <= 0.0 => {
            task.remark("was ended at the time limit, and had written nothing".into());
            return Ok(End::Stopped);
        }
        None if ended.was_stopped || log.bound.is_some() || log.claim == Claim::Infeasible => {
            (Solution::new("", "", Claim::Nothing), &[][..])
        }
        None => return Err(Failure(format!("wrote no solution{}", ended.account()))),
    };
    if let Some(complaint) = log.complaint.as_ref().filter(|_| !task.choice.parameters.is_empty()) {
        task.remark(format!("said: {complaint}"));
    }
    let point = match solution.entries.as_ref().map(|entries| answer::point(task, entries, names, solution.value)) {
        Some(Err(cause)) => return nonsense(cause),
        point => point.and_then(Result::ok),
    };
    point.iter().for_each(|point| task.point(&point.values));
    let is_linear = task.model.columns.iter().all(|column| !column.integer);
    let claim = match (solution.claim, log.claim) {
        (Claim::Nothing, claim) | (Claim::Optimal, claim @ Claim::WithinGap) => claim,
        (claim, _) => claim,
    };
    // Out of time, a solver may call a model infeasible only because it gave up on an LP.
    if claim == Claim::Infeasible && point.is_none() {
        return Ok(if ended.was_stopped || task.should_stop() || log.hit_limit {
            End::Stopped
        } else {
            End::Infeasible
        });
    }
    let is_exact = match claim {
        // CBC says so too where it has passed over all that is better by less than its `increment`.
        Claim::Optimal => solution.writer != "CBC" || !task.choice.has_own_gap(),
        // A solver that we call by name has been given a gap of 0.
        Claim::WithinGap => is_linear || (task.choice.command.is_empty() && !task.choice.has_own_gap()),
        _ => false,
    };
    let proven = solution.value.filter(|_| is_exact && point.is_some());
    let bound = [proven, solution.bound, log.bound].into_iter().flatten().reduce(f64::max);
    bound.into_iter().for_each(|bound| task.bound(bound));
    if point.zip(bound).is_some_and(|(point, bound)| claim != Claim::Nothing && point.meets(bound)) {
        return Ok(End::Finished);
    }
    if !is_timed_out {
        let status = if solution.status.is_empty() { "no status".into() } else { format!("{:?}", solution.status) };
        task.remark(format!("ended early and gave no proof, with {status}"));
    }
    Ok(End::Stopped)
}
