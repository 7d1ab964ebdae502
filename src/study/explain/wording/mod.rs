//! A conflict in a planner's words.

pub(super) mod phrases;
mod requirement;
mod summary;

pub(super) use requirement::requirements;
pub(super) use summary::summary;
