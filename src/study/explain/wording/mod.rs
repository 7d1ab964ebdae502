//! A conflict in a planner's words. This is all that the explainer knows of each rule.

mod obstacle;
pub(crate) mod phrases;
mod requirement;
mod summary;

pub(crate) use obstacle::obstacle;
pub(super) use requirement::requirements;
pub(super) use summary::summary;

pub(super) const NO_CAUSE: &str = "The search for the cause ended before it singled out any rule.";
