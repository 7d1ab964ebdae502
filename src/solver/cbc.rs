//! COIN-OR CBC.

use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::{Duration, Instant};

use super::abort::Abort;
use super::load::load;
use super::{Backend, End, Failure, Task};

/// CBC keeps global state, so one solve runs at a time.
static TURN: Mutex<()> = Mutex::new(());
/// Of the solve that last took the turn. One that has aborted never gives it back.
static HOLDER: Mutex<Option<Abort>> = Mutex::new(None);
const POLL: Duration = Duration::from_millis(1);
/// CBC tells nothing and cannot be interrupted while it runs. So it runs in rounds, each from the best point
/// so far and four times as long as the last, which costs at most a third more time.
const FIRST_ROUND_SECONDS: f64 = 1.0;

pub(super) struct Cbc;

impl Backend for Cbc {
    fn version(&self) -> Option<String> {
        Some(coin_cbc::raw::Model::version().into())
    }

    fn solve(&self, task: &Task) -> Result<End, Failure> {
        let mut problem = load(task, good_lp::coin_cbc);
        let model = problem.as_inner_mut();
        let options = &task.options;
        model.set_log_level(options.verbose.into());
        model.set_parameter("log", if options.verbose { "1" } else { "0" });
        model.set_parameter("slog", "0");
        model.set_parameter("timeMode", "elapsed");
        model.set_parameter("allowableGap", &task.absolute_gap().to_string());
        model.set_parameter("randomCbcSeed", &(options.seed % 1_000_000 + 1).to_string());
        // A start is given by column, and preprocessing removes columns.
        model.set_parameter("preprocess", "off");
        // Where the start is optimal, probing can cross a column's bounds, and Clp then fails an assertion.
        model.set_parameter("probingCuts", "off");
        if !options.presolve {
            model.set_parameter("presolve", "off");
            model.set_parameter("cuts", "off");
        }
        task.choice.parameters.iter().for_each(|(key, value)| model.set_parameter(key, value));
        let (mut start, mut round) = (task.start(), FIRST_ROUND_SECONDS);
        loop {
            let Some(_turn) = take_turn(task)? else { return Ok(End::Stopped) };
            start = task.take_hint().or(start);
            for (column, &value) in model.cols().collect::<Vec<_>>().into_iter().zip(start.iter().flatten()) {
                model.set_col_initial_solution(column, value);
            }
            let left = task.seconds_left();
            let (allowed, began) = (if left < 3.0 * round { left } else { round }, Instant::now());
            model.set_parameter("seconds", &allowed.to_string());
            let solution = model.solve();
            let raw = solution.raw();
            // Out of time, CBC may call a model infeasible only because it gave up on an LP.
            let timed_out =
                raw.is_seconds_limit_reached() || began.elapsed().as_secs_f64() >= allowed || task.should_stop();
            if raw.is_proven_infeasible() && !timed_out {
                return Ok(End::Infeasible);
            }
            // After a time-out the point may be fractional.
            let point = raw.col_solution();
            let whole =
                task.model.columns.iter().zip(point).all(|(column, x)| !column.integer || (x - x.round()).abs() < 1e-5);
            if whole && raw.obj_value() < 1e29 {
                start = Some(point.to_vec());
                task.point(point);
            }
            if raw.is_proven_optimal() && !timed_out {
                if task.choice.has_own_gap() {
                    // The user's gap ended it, and its bound may then be no more than its point's value.
                    return Ok(End::Stopped);
                }
                task.bound(raw.obj_value() - task.absolute_gap());
                return Ok(End::Finished);
            } else if !timed_out {
                return Err(Failure(format!("{:?}", raw.secondary_status())));
            } else if raw.is_seconds_limit_reached() && raw.best_possible_value() < raw.obj_value() {
                task.bound(raw.best_possible_value());
            }
            round *= 4.0;
        }
    }
}

/// `None` if the task is told to stop first.
fn take_turn(task: &Task) -> Result<Option<MutexGuard<'static, ()>>, Failure> {
    let holder = || HOLDER.lock().unwrap_or_else(PoisonError::into_inner);
    let turn = loop {
        match TURN.try_lock() {
            _ if task.should_stop() => return Ok(None),
            Ok(turn) => break turn,
            Err(TryLockError::Poisoned(turn)) => break turn.into_inner(),
            Err(TryLockError::WouldBlock) if holder().as_ref().is_some_and(Abort::has_happened) => {
                return Err(Failure("an earlier solve aborted".into()));
            }
            Err(TryLockError::WouldBlock) => std::thread::sleep(POLL),
        }
    };
    *holder() = Some(task.abort.clone());
    Ok(Some(turn))
}
