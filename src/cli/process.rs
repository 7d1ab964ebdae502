//! What the command asks of the operating system: signals, descriptors and its own end.

#![cfg_attr(unix, expect(unsafe_code, reason = "the standard library has no `dup2`, `sigaction` or `_exit`"))]

use std::fs::File;
use std::time::{Duration, Instant};

use crate::search::Control;

/// What a shell reports for a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

/// Signals this close together are one request: `timeout` sends its signal twice, and so does a closing terminal.
const ECHO: Duration = Duration::from_millis(250);

/// Makes the first Ctrl-C, SIGTERM or SIGHUP stop the search, and a later one end the process.
pub(super) fn stop_on_interrupt(control: &Control) {
    let (control, mut first) = (control.clone(), None);
    let handler = move || match first.get_or_insert_with(Instant::now).elapsed() {
        since if since > ECHO => leave(INTERRUPTED),
        _ => control.stop(),
    };
    // Without a handler a signal still ends the process, so a failure to set one is no reason to refuse the work.
    respecting_nohup(|| _ = ctrlc::set_handler(handler));
}

/// Holds back a Ctrl-C, with a warning, while `objection` has one. A second soon after it ends the process.
pub(super) fn confirm_interrupt(objection: impl Fn() -> Option<String> + Send + 'static) {
    const SOON: Duration = Duration::from_secs(10);
    let listen = async move {
        let mut warned: Option<Instant> = None;
        while tokio::signal::ctrl_c().await.is_ok() {
            match (warned.map(|warned| warned.elapsed()).filter(|&since| since < SOON), objection()) {
                (Some(since), _) if since <= ECHO => {}
                (None, Some(objection)) => {
                    super::streams::warn(objection);
                    warned = Some(Instant::now());
                }
                _ => leave(INTERRUPTED),
            }
        }
    };
    // Without a listener a Ctrl-C ends the process at once, as other signals do.
    if let Ok(runtime) = tokio::runtime::Builder::new_current_thread().enable_io().build() {
        _ = std::thread::Builder::new().spawn(move || runtime.block_on(listen));
    }
}

/// Does one last thing at a SIGTERM or a SIGHUP, and then lets that signal end the process.
#[cfg(unix)]
pub(super) fn before_termination(last: impl FnOnce() + Send + 'static) {
    use tokio::signal::unix::{SignalKind, signal};
    // Without a listener either signal ends the process at once.
    let Ok(runtime) = tokio::runtime::Builder::new_current_thread().enable_io().build() else { return };
    let mut listeners = None;
    respecting_nohup(|| {
        let _within = runtime.enter();
        listeners = signal(SignalKind::terminate()).ok().zip(signal(SignalKind::hangup()).ok());
    });
    let Some((mut terminate, mut hangup)) = listeners else { return };
    let listen = async move {
        let number = tokio::select! { _ = terminate.recv() => libc::SIGTERM, _ = hangup.recv() => libc::SIGHUP };
        last();
        // SAFETY: the default action runs no code of ours.
        unsafe {
            libc::signal(number, libc::SIG_DFL);
            libc::raise(number);
        }
    };
    _ = std::thread::Builder::new().spawn(move || runtime.block_on(listen));
}

#[cfg(not(unix))]
pub(super) fn before_termination(_: impl FnOnce() + Send + 'static) {}

/// Sets handlers, but leaves SIGHUP ignored where it was.
#[cfg(unix)]
fn respecting_nohup(set_handlers: impl FnOnce()) {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only writes the present one to it.
    let ignored = unsafe {
        let mut present: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &raw mut present) == 0 && present.sa_sigaction == libc::SIG_IGN
    };
    set_handlers();
    if ignored {
        // SAFETY: ignoring a signal runs no code.
        unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    }
}

#[cfg(not(unix))]
fn respecting_nohup(set_handlers: impl FnOnce()) {
    set_handlers();
}

/// Makes a solver's abort a failure of that solver alone. Any other abort still ends the process.
#[cfg(unix)]
pub(super) fn outlive_aborting_solvers() {
    extern "C" fn on_abort(signal: libc::c_int) {
        crate::solver::hold_aborting_solver();
        // SAFETY: both may be called in a handler.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
    // SAFETY: the handler reads a thread-local, sets an atomic flag and sleeps.
    unsafe { libc::signal(libc::SIGABRT, on_abort as extern "C" fn(libc::c_int) as libc::sighandler_t) };
}

#[cfg(not(unix))]
pub(super) fn outlive_aborting_solvers() {}

/// Points descriptor 1 at standard error, and returns what it led to before.
#[cfg(unix)]
pub(super) fn take_standard_output() -> Option<File> {
    use std::os::fd::AsFd;
    let real = std::io::stdout().as_fd().try_clone_to_owned().ok()?;
    // SAFETY: both descriptors stay open for the life of the process, and `dup2` touches no memory of ours.
    unsafe { libc::dup2(libc::STDERR_FILENO, libc::STDOUT_FILENO) };
    Some(real.into())
}

#[cfg(not(unix))]
pub(super) fn take_standard_output() -> Option<File> {
    None
}

/// Ends the process without running C++ destructors, under which a solver that overran its time would crash.
#[cfg(unix)]
pub(super) fn leave(code: i32) -> ! {
    // SAFETY: a null stream asks `fflush` for all C streams, which it locks. `_exit` has no precondition.
    unsafe {
        libc::fflush(std::ptr::null_mut());
        libc::_exit(code)
    }
}

#[cfg(not(unix))]
pub(super) fn leave(code: i32) -> ! {
    std::process::exit(code)
}
