//! HiGHS's callbacks, which only its C interface offers: live points and bounds, hints, and the interrupt.

#![allow(unsafe_code)]

use std::ffi::{c_char, c_int, c_void};

use highs::{Model, SolvedModel};
use highs_sys::{
    Highs_setCallback, Highs_setCallbackSolution, Highs_startCallback, HighsCallbackDataIn, HighsCallbackDataOut,
    HighsInt, kHighsCallbackCallbackMipUserSolution as USER_SOLUTION, kHighsCallbackIpmInterrupt as IPM_INTERRUPT,
    kHighsCallbackMipImprovingSolution as IMPROVING_SOLUTION, kHighsCallbackMipInterrupt as INTERRUPT,
    kHighsCallbackSimplexInterrupt as SIMPLEX_INTERRUPT,
};

use super::{Failure, Task, fault};

pub(super) fn version() -> String {
    // SAFETY: it returns a constant text that ends in a null.
    unsafe { std::ffi::CStr::from_ptr(highs_sys::Highs_version()) }.to_string_lossy().into()
}

/// Solves with the callbacks on, and reads the result while the task that they point to is still borrowed.
pub(super) fn solve<T>(
    mut model: Model,
    task: &Task,
    read: impl FnOnce(&SolvedModel) -> Result<T, Failure>,
) -> Result<T, Failure> {
    // SAFETY: the model is live, and it is dropped in this function, before the borrow of `task` ends.
    unsafe {
        Highs_setCallback(model.as_mut_ptr(), Some(callback), std::ptr::from_ref(task).cast_mut().cast());
        for kind in [IMPROVING_SOLUTION, INTERRUPT, SIMPLEX_INTERRUPT, IPM_INTERRUPT, USER_SOLUTION] {
            Highs_startCallback(model.as_mut_ptr(), kind);
        }
    }
    read(&model.try_solve().map_err(fault)?)
}

unsafe extern "C" fn callback(
    kind: c_int,
    _: *const c_char,
    out: *const HighsCallbackDataOut,
    input: *mut HighsCallbackDataIn,
    task: *mut c_void,
) {
    // SAFETY: `task` is the pointer given in `solve`, and `Task` is `Sync`. HiGHS's pointers are null or valid during the call.
    let (task, Some(out), input) = (unsafe { (&*task.cast::<Task>(), out.as_ref(), input.as_mut()) }) else { return };
    let columns = task.model.columns.len();
    match (kind, input) {
        (IMPROVING_SOLUTION, _) if !out.mip_solution.is_null() && out.mip_solution_size as usize == columns => {
            // SAFETY: the array has `mip_solution_size` entries.
            task.point(unsafe { std::slice::from_raw_parts(out.mip_solution, columns) });
        }
        (INTERRUPT, Some(input)) => {
            task.bound(out.mip_dual_bound);
            input.user_interrupt = c_int::from(task.should_stop());
        }
        (SIMPLEX_INTERRUPT | IPM_INTERRUPT, Some(input)) => input.user_interrupt = c_int::from(task.should_stop()),
        (USER_SOLUTION, Some(input)) => {
            if let Some(hint) = task.take_hint() {
                // SAFETY: HiGHS copies the entries, and refuses a wrong count.
                unsafe { Highs_setCallbackSolution(input, hint.len() as HighsInt, hint.as_ptr()) };
            }
        }
        _ => {}
    }
}
