//! A live line on standard error while a search runs.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::report::{number, simulation};
use crate::search::{Control, Progress};
use crate::simulation::Estimate;
use crate::study::Settings;

use super::flags::OutputFlags;

const TICK: Duration = Duration::from_millis(100);

/// Does the work, and on a terminal shows the best value, the bound, the gap and the time meanwhile.
/// Work that ends within one tick draws nothing and waits for nothing.
pub(super) fn watch<T>(settings: &Settings, output: OutputFlags, work: impl FnOnce() -> T) -> T {
    showing(|elapsed| line(settings, elapsed), output, work)
}

/// The same for a simulation, with its years and its LOLH so far.
pub(super) fn watch_simulation<T>(control: &Control, output: OutputFlags, work: impl FnOnce() -> T) -> T {
    let line = |elapsed: Duration| {
        let Progress { value, error, years, done, .. } = control.progress();
        let parts = [
            Some(format!("{:.1} s", elapsed.as_secs_f64())),
            done.map(|done| format!("{:.0}%", 100.0 * done)),
            years.map(|years| number::count(years as usize, "year")),
            value.zip(error).map(|(value, error)| format!("LOLH {}", simulation::figure(Estimate { value, error }))),
            Some("Ctrl-C stops and keeps these".into()),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join("  ")
    };
    showing(line, OutputFlags { verbose: false, ..output }, work)
}

fn showing<T>(line: impl Fn(Duration) -> String + Send, output: OutputFlags, work: impl FnOnce() -> T) -> T {
    if output.quiet || output.verbose || !console::user_attended_stderr() {
        return work();
    }
    std::thread::scope(|scope| {
        let (_working, ended) = mpsc::channel();
        scope.spawn(move || draw(line, &ended));
        work()
    })
}

/// A bar on standard error that counts up to `total` of these things. It shows only on a terminal.
pub(super) fn bar(output: OutputFlags, total: usize, things: &'static str) -> ProgressBar {
    if output.quiet || output.verbose {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}{elapsed}  Ctrl-C stops");
    let bar = ProgressBar::new(total as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    bar.enable_steady_tick(2 * TICK);
    bar.with_message(things).with_finish(indicatif::ProgressFinish::AndClear)
}

fn draw(line: impl Fn(Duration) -> String, ended: &Receiver<()>) {
    let (began, mut bar) = (Instant::now(), None);
    while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        bar.get_or_insert_with(spinner).set_message(line(began.elapsed()));
        bar.iter().for_each(ProgressBar::tick);
    }
    bar.iter().for_each(ProgressBar::finish_and_clear);
}

fn spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {wide_msg}");
    ProgressBar::new_spinner().with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
}

fn line(settings: &Settings, elapsed: Duration) -> String {
    let progress = settings.control.progress();
    let limit = settings.time_limit.map(|limit| format!(" of {}", number::seconds(limit.as_secs_f64())));
    let none = if progress.explaining { "infeasible; looking for the cause and repairs" } else { "no schedule yet" };
    let parts = [
        Some(format!("{:.1} s{}", elapsed.as_secs_f64(), limit.unwrap_or_default())),
        Some(progress.value.map_or(none.into(), |value| format!("best {}", number::value(value)))),
        progress.bound.filter(|bound| bound.is_finite()).map(|bound| format!("bound {}", number::value(bound))),
        progress.gap.map(|gap| format!("gap {}", number::percent(gap))),
        Some(if settings.control.is_stopped() { "stopping; Ctrl-C quits" } else { "Ctrl-C stops" }.into()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join("  ")
}
