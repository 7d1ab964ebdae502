//! The model in its plainest form. Of the library, it uses only the names of rules and objectives, and the builder.

mod case;
mod fleet;
mod random;
mod rules;
mod scores;
mod verdict;

pub use case::{CORPUS, Case};
pub use fleet::{Fleet, Follows, Job, Plant, Standing, schedule};
pub use random::{Dice, Feature, Size, dice, random_fleet};
pub use rules::broken_rules;
pub use scores::{Scorer, losses};
pub use verdict::{Verdict, close, ensure, for_all, honest, proven};
