//! Says why no schedule exists, and what would give one.

mod conflict;
mod explanation;
mod narrow;
mod oracle;
mod repair;
pub(super) mod wording;

pub use explanation::{Change, Explanation, Repair, Requirement};

use crate::search::Progress;
use crate::system::System;

use super::Settings;
use super::cause::part::Shapes;
use conflict::Conflict;
use oracle::Oracle;

/// Explains a system that is proven infeasible, within the settings' time limit.
pub(crate) fn explain(system: &System, settings: &Settings) -> Explanation {
    settings.control.publish(Progress { explaining: true, ..Progress::default() });
    let oracle = Oracle::new(settings);
    let Ok(shapes) = Shapes::new(system) else {
        return Explanation { summary: wording::NO_CAUSE.into(), ..Explanation::default() };
    };
    let mut conflict = Conflict::new(&shapes);
    conflict.shrink(&mut oracle.share(3));
    // Only a rule that takes part in the conflict can end it.
    let (repairs, complete) = repair::repairs(&shapes, &conflict.parts, &oracle);
    conflict.shrink(&mut oracle.share(1));

    let parts = conflict.singled_out();
    Explanation {
        summary: parts.map_or(wording::NO_CAUSE.into(), |parts| wording::summary(&shapes, parts)),
        conflict: parts.map(|parts| wording::requirements(&shapes, parts)).unwrap_or_default(),
        minimal: conflict.minimal,
        repairs,
        complete,
    }
}
