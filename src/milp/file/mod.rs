//! Model files that every solver reads alike: they minimise, and carry the constant on a column fixed at 1.

mod lp;
mod mps;
mod names;
pub(crate) mod solution;

pub(crate) use names::StartNames;

use std::io::{self, Write};

use crate::objective::Sense;
use crate::system::{Period, Scenario, System};

use super::{Column, Milp, Model, Name, Relation, Row, Subject, Variable};
use names::Spelling;

/// The name of the objective's row.
const OBJECTIVE: &str = "objective";

/// The binary variable that says whether an outage starts in a period.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct StartColumn {
    /// By its position in [`System::outages`].
    pub outage: usize,
    /// The period.
    pub start: Period,
    /// Its name in an LP or MPS file.
    pub column: String,
    /// Its factor in the objective, which the model minimises.
    pub cost: f64,
}

impl Milp {
    /// Every start that the model allows, by outage and period.
    pub fn starts(&self) -> Vec<StartColumn> {
        let names = Spelling::new(&self.system, &[]).all(self.model.columns.iter().map(|column| column.name));
        let periods = || (0..self.system.horizon()).map(Period::at);
        let places = (0..self.system.outages.len()).flat_map(|outage| periods().map(move |start| (outage, start)));
        let columns = places.filter_map(|(outage, start)| {
            let at = self.start(outage, start)?.index();
            Some(StartColumn { outage, start, column: names[at].clone(), cost: self.model.columns[at].cost })
        });
        columns.collect()
    }

    /// The model in CPLEX LP format. It always minimises: an objective that is maximised is negated.
    pub fn to_lp(&self) -> String {
        self.listing().lp()
    }

    /// The model in free MPS format. It always minimises: an objective that is maximised is negated.
    pub fn to_mps(&self) -> String {
        self.listing().mps()
    }

    pub(crate) fn listing(&self) -> Listing<'_> {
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

fn text(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("writing to memory cannot fail");
    String::from_utf8(bytes).expect("only text is written")
}

/// A model as both formats need it: with no constant, no empty row and at least one row, since readers differ on each of
/// those. What that takes stands beside the model, which may be too large to copy.
pub(crate) struct Listing<'m> {
    comments: Vec<String>,
    model: &'m Model,
    /// The column that is fixed at 1, where one is needed.
    one: Option<Column>,
    /// The term of that column that an empty row gets.
    filler: [(Variable, f64); 1],
    /// For a model that has no row.
    only_row: Option<Row>,
    pub column_names: Vec<String>,
    row_names: Vec<String>,
}

impl<'m> Listing<'m> {
    /// `heading` is the lines of comment with which the file opens.
    pub fn new(system: &System, model: &'m Model, heading: Vec<String>) -> Self {
        let variable = Variable(model.columns.len() as u32);
        let spelling = Spelling::new(system, &model.labels);
        let needs_one =
            model.constant != 0.0 || model.rows.is_empty() || model.rows.iter().any(|row| row.terms.is_empty());
        let name = |family| Name::new(family, Subject::None);
        let one = needs_one.then(|| Column {
            name: name("constant"),
            cost: model.constant,
            lower: 1.0,
            upper: 1.0,
            integer: false,
        });
        let only_row = model.rows.is_empty().then(|| Row {
            name: name("constant_is_one"),
            terms: vec![(variable, 1.0)],
            relation: Relation::Equal,
            rhs: 1.0,
        });
        Self {
            comments: [heading, spelling.legend()].concat(),
            column_names: spelling.all(model.columns.iter().chain(&one).map(|column| column.name)),
            row_names: spelling.all(model.rows.iter().chain(&only_row).map(|row| row.name)),
            filler: [(variable, 0.0)],
            model,
            one,
            only_row,
        }
    }

    pub fn lp(&self) -> String {
        text(|out| self.write_lp(out))
    }

    pub fn mps(&self) -> String {
        text(|out| self.write_mps(out))
    }

    pub fn write_lp(&self, out: &mut dyn Write) -> io::Result<()> {
        lp::write(self, out)
    }

    pub fn write_mps(&self, out: &mut dyn Write) -> io::Result<()> {
        mps::write(self, out)
    }

    fn columns(&self) -> impl Iterator<Item = (&Column, &String)> {
        self.model.columns.iter().chain(&self.one).zip(&self.column_names)
    }

    fn rows(&self) -> impl Iterator<Item = (&Row, &String)> {
        self.model.rows.iter().chain(&self.only_row).zip(&self.row_names)
    }

    fn terms<'a>(&'a self, row: &'a Row) -> &'a [(Variable, f64)] {
        if row.terms.is_empty() { &self.filler } else { &row.terms }
    }

    /// Whether each column must be named in the objective: it has a cost, or no row would make it known.
    fn in_objective(&self) -> Vec<bool> {
        let mut unused = vec![true; self.column_names.len()];
        for (variable, _) in self.rows().flat_map(|(row, _)| self.terms(row)) {
            unused[variable.index()] = false;
        }
        self.columns().zip(unused).map(|((column, _), unused)| unused || column.cost != 0.0).collect()
    }
}

fn heading(milp: &Milp) -> Vec<String> {
    let (system, objective) = (&milp.system, milp.objective.label(&milp.system));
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
