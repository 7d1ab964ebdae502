//! The mixed-integer linear model.

mod encoding;
pub(crate) mod file;
mod model;
mod pools;
mod rows;
mod variables;

pub(crate) use encoding::Encoding;
pub use file::StartColumn;
pub(crate) use model::{Column, Model, Name, Purpose, Row, Subject};
pub use model::{Relation, Variable};

use crate::error::{Error, Result};
use crate::names::named_enum;
use crate::objective::Objective;
use crate::problem::{Goal, Judge, Problem};
use crate::system::{Period, System};

named_enum! {
    /// A way to write the rules as rows.
    #[derive(Default)]
    pub enum Formulation {
        /// Start variables only: the same schedules as `xy`, with a tighter relaxation.
        #[default]
        Compact = "compact",
        /// The published model, with a variable for starting and one for running.
        Xy = "xy",
    }
}

/// A system's model for one objective. Add rows of your own, then solve it or write it to a file.
#[derive(Debug, Clone)]
pub struct Milp {
    pub(crate) system: System,
    pub(crate) objective: Objective,
    pub(crate) formulation: Formulation,
    pub(crate) piecewise: Option<f64>,
    pub(crate) model: Model,
    pub(crate) encoding: Encoding,
    /// Where the model as it stands is not exact, a sentence that says how far off it can be.
    pub(crate) approximation: Option<String>,
}

impl Milp {
    /// The complete model of a system as it is held.
    pub(crate) fn of(
        system: &System,
        objective: Objective,
        formulation: Formulation,
        piecewise: Option<f64>,
    ) -> Result<Self> {
        let goal = Goal::of(system, objective, piecewise)?;
        let problem = Problem::new(&Judge::new(system, &goal)?)?;
        let (model, encoding) = Encoding::new(&problem, formulation, goal.knots(), Purpose::File)?;
        let approximation = encoding.approximation();
        Ok(Self { system: system.clone(), objective, formulation, piecewise, model, encoding, approximation })
    }

    /// The binary variable that says whether an outage, by its position in [`System::outages`], starts in a period.
    /// `None` where it may not start there.
    pub fn start(&self, outage: usize, period: Period) -> Option<Variable> {
        self.encoding.start(outage, period.index())
    }

    /// The rows that [`add_row`](Self::add_row) added. They hold start variables only, which are the same in every model of a problem.
    pub(crate) fn added_rows(&self) -> Vec<Row> {
        self.model.rows.iter().filter(|row| matches!(row.name.subject, Subject::Label(_))).cloned().collect()
    }

    /// Adds the row Σ factor × variable ≤, = or ≥ `rhs`.
    ///
    /// # Errors
    /// [`Error::Request`] where a figure is not finite, or a variable is not of this model.
    pub fn add_row(
        &mut self,
        name: &str,
        terms: impl IntoIterator<Item = (Variable, f64)>,
        relation: Relation,
        rhs: f64,
    ) -> Result<()> {
        let terms: Vec<_> = terms.into_iter().collect();
        if !rhs.is_finite()
            || terms
                .iter()
                .any(|(variable, factor)| !factor.is_finite() || variable.index() >= self.encoding.start_count())
        {
            return Err(Error::Request(format!(
                "row {name:?} has a figure that is not finite, or a variable of another model"
            )));
        }
        self.model.row(Name::new("user", Subject::Label(self.model.labels.len() as u32)), terms, relation, rhs);
        self.model.labels.push(name.into());
        Ok(())
    }
}
