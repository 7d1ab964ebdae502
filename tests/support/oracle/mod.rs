//! A second, naive statement of the model, and seeded random systems to try it on. It shares no code with the library.
//!
//! A test crate includes this with `#[path = "../support/oracle/mod.rs"] mod oracle;`. Periods count from 1.

#![allow(dead_code, unused_imports, reason = "each test crate uses a part")]

mod case;
mod coordinator;
mod desk;
mod fleet;
mod further;
mod grid;
mod limits;
mod losses;
mod random;
mod register;
mod rules;
mod scores;
mod stages;

pub use case::{CORPUS, Case, Verdict, close, ensure, for_all};
pub use desk::{Cap, Desk, weekdays};
pub use fleet::{Fleet, Follows, GONE, Job, Plant, Standing, numbers, schedule};
pub use grid::{Grid, area_name};
pub use losses::losses;
pub use random::{Dice, Feature, Size, dice, random_fleet};
pub use rules::{Breach, Rules, broken_rules, choices, combinations, feasible_schedules};
pub use scores::{Scorer, goes_by_age};
