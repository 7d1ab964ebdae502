//! What the command asks of the operating system: signals, descriptors and its own end.

#![cfg_attr(unix, expect(unsafe_code, reason = "the standard library has no `dup2` or `_exit`"))]

use std::fs::File;

use crate::search::Control;

/// What a shell reports for a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

/// Makes the first Ctrl-C stop the search, and the second end the process.
pub(super) fn stop_on_interrupt(control: &Control) {
    let control = control.clone();
    // Without a handler Ctrl-C still ends the process, so a failure to set one is no reason to refuse the work.
    let _ = ctrlc::set_handler(move || if control.is_stopped() { leave(INTERRUPTED) } else { control.stop() });
}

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
