//! A system and a goal as plain numbers.

mod goal;

pub(crate) use goal::Goal;
