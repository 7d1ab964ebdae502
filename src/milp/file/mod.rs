//! Model files that every solver reads alike: they minimise, and carry the constant on a column fixed at 1.

mod lp;
mod mps;
mod names;
pub(crate) mod solution;

pub(crate) use names::StartNames;

use crate::objective::Sense;
use crate::system::{Scenario, System};

use super::{Column, Milp, Model, Name, Relation, Subject};
use names::Spelling;

/// The name of the objective's row.
const OBJECTIVE: &str = "objective";

impl Milp {
    /// The model in CPLEX LP format. It always minimises: an objective that is maximised is negated.
    pub fn to_lp(&self) -> String {
        self.listing().lp()
    }

    /// The model in free MPS format. It always minimises: an objective that is maximised is negated.
    pub fn to_mps(&self) -> String {
        self.listing().mps()
    }

    fn listing(&self) -> Listing {
        Listing::new(&self.system, &self.model, heading(self))
    }

    /// How a file's objective differs from the system's, in sentences.
    pub fn caveats(&self) -> Vec<String> {
        let negated = (self.objective.sense() == Sense::Maximise)
            .then(|| format!("The file minimises, so its objective is {} negated.", self.objective));
        let pieces = self.piecewise.map(|tolerance| {
            format!("The objective is approximate: straight pieces, fitted to a relative error of {tolerance}.")
        });
        [negated, pieces, self.approximation.clone()].into_iter().flatten().collect()
    }
}

/// A model as both formats need it.
pub(crate) struct Listing {
    comments: Vec<String>,
    model: Model,
    pub column_names: Vec<String>,
    row_names: Vec<String>,
}

impl Listing {
    /// `heading` is the lines of comment with which the file opens.
    pub fn new(system: &System, model: &Model, heading: Vec<String>) -> Self {
        let model = portable(model);
        let spelling = Spelling::new(system, &model.labels);
        Self {
            comments: [heading, spelling.legend()].concat(),
            column_names: spelling.all(model.columns.iter().map(|column| column.name)),
            row_names: spelling.all(model.rows.iter().map(|row| row.name)),
            model,
        }
    }

    pub fn lp(&self) -> String {
        lp::write(self)
    }

    pub fn mps(&self) -> String {
        mps::write(self)
    }

    /// Whether each column must be named in the objective: it has a cost, or no row would make it known.
    fn in_objective(&self) -> Vec<bool> {
        let mut unused = vec![true; self.model.columns.len()];
        for (variable, _) in self.model.rows.iter().flat_map(|row| &row.terms) {
            unused[variable.index()] = false;
        }
        self.model.columns.iter().zip(unused).map(|(column, unused)| unused || column.cost != 0.0).collect()
    }
}

/// The same model with no constant, no empty row and at least one row, since readers differ on each of those.
fn portable(model: &Model) -> Model {
    let mut model = model.clone();
    let name = Name::new("constant", Subject::None);
    let constant = std::mem::take(&mut model.constant);
    if constant == 0.0 && !model.rows.is_empty() && model.rows.iter().all(|row| !row.terms.is_empty()) {
        return model;
    }
    let one = model.continuous(name, constant, 1.0, 1.0);
    for row in model.rows.iter_mut().filter(|row| row.terms.is_empty()) {
        row.terms.push((one, 0.0));
    }
    if model.rows.is_empty() {
        model.row(Name::new("constant_is_one", Subject::None), [(one, 1.0)], Relation::Equal, 1.0);
    }
    model
}

fn heading(milp: &Milp) -> Vec<String> {
    let (system, objective) = (&milp.system, milp.objective);
    let Scenario { demand_percent, crew, windows, .. } = system.scenario;
    let crew = crew.map_or(String::new(), |crew| format!(", crew {}", number(crew)));
    let demand = number(demand_percent);
    let margin = if system.has_demand_rule { number(system.safety_margin) } else { "none".into() };
    let confidence = system.confidence.map_or(String::new(), |chance| format!(", confidence {}", number(chance)));
    let tolerate = if system.tolerate { ", tolerating what no schedule can avoid" } else { "" };
    let mut sentences = vec![
        format!("Written by overhaul for the system {}.", names::quoted(&system.name)),
        format!("Scenario: demand {demand}%, safety margin {margin}{crew}, windows {windows}{confidence}{tolerate}."),
        format!("Objective: {objective}. Formulation: {}.", milp.formulation),
    ];
    sentences.extend(milp.caveats());
    sentences.push(format!("x_UNIT.N.P is 1 when outage N of the unit starts in {} P.", system.calendar.length));
    sentences.iter().flat_map(|sentence| wrap(sentence.split(' '), "")).collect()
}

/// Joins pieces with spaces into lines that the strictest reader accepts. Later lines get the indent.
fn wrap(pieces: impl IntoIterator<Item = impl AsRef<str>>, indent: &str) -> Vec<String> {
    const WIDTH: usize = 100;
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match (lines.last_mut(), piece.as_ref()) {
            (Some(line), piece) if line.len() + piece.len() < WIDTH => line.extend([" ", piece]),
            (Some(_), piece) => lines.push(format!("{indent}{piece}")),
            (None, piece) => lines.push(piece.to_owned()),
        }
    }
    lines
}

/// The shortest text that reads back as the same number.
fn number(value: f64) -> String {
    if value == 0.0 || (1e-5..1e15).contains(&value.abs()) { (value + 0.0).to_string() } else { format!("{value:e}") }
}

fn is_binary(column: &Column) -> bool {
    column.integer && (column.lower, column.upper) == (0.0, 1.0)
}
