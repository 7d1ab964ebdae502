//! The mixed-integer linear model.

pub(crate) mod file;
mod model;

pub(crate) use model::{Column, Model, Name, Row, Subject};
pub use model::{Relation, Variable};

use crate::error::{Error, Result};
use crate::names::named_enum;
use crate::objective::Objective;
use crate::system::System;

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

/// A system's model for one objective.
#[derive(Debug, Clone)]
pub struct Milp {
    pub(crate) system: System,
    pub(crate) objective: Objective,
    pub(crate) formulation: Formulation,
    pub(crate) piecewise: Option<f64>,
    pub(crate) model: Model,
    /// Where the model as it stands is not exact, a sentence that says how far off it can be.
    pub(crate) approximation: Option<String>,
}

impl Milp {
    /// The complete model, fit to be written to a file.
    pub(crate) fn build(
        _system: &System,
        _objective: Objective,
        _formulation: Formulation,
        _piecewise: Option<f64>,
    ) -> Result<Self> {
        Err(Error::Internal("no model yet".into()))
    }
}
