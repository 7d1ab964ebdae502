//! A named sparse model, which feeds the solvers and the file writers alike. It always minimises.

/// The family of the rows that define a whole variable as the total of others.
pub(super) const TOTAL: &str = "total";

/// What a model is built for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// It must hold every row from the start.
    File,
    /// It can gain the rows under a curve as a solver needs them.
    Solve,
    /// The same, and a period cost that has no MILP stands in it by a lower bound.
    Bound,
}

/// A column of a [`Milp`](crate::Milp).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(pub(crate) u32);

impl Variable {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// How a row's sum stands to its right-hand side.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// ≤
    AtMost,
    /// =
    Equal,
    /// ≥
    AtLeast,
}

/// A name in parts, spelt out only when a file is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Name {
    /// As the docs name the row or column: `x`, `demand`.
    pub family: &'static str,
    pub subject: Subject,
    /// A period, or the number of a knot or segment; from 1.
    pub numbers: [Option<u32>; 2],
}

/// What a row or column is about, by position in the system.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Subject {
    None,
    Outage(u32),
    /// A resource other than the crew.
    Resource(u32),
    Group(u32),
    Cap(u32),
    Unit(u32),
    /// A set of areas, with a bit for each.
    Areas(u32),
    /// A row that the user added, by position in [`Model::labels`].
    Label(u32),
}

impl Name {
    pub fn new(family: &'static str, subject: Subject) -> Self {
        Self { family, subject, numbers: [None; 2] }
    }

    /// Appends the number of the period, knot or segment at this index.
    pub fn at(mut self, index: usize) -> Self {
        self.numbers[usize::from(self.numbers[0].is_some())] = Some(index as u32 + 1);
        self
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Column {
    pub name: Name,
    pub cost: f64,
    pub lower: f64,
    pub upper: f64,
    /// Every integer column is binary, except where jobs share their variables.
    pub integer: bool,
}

/// Each variable stands once in `terms`, with a factor that is not 0. An empty row is kept only where it fails.
#[derive(Debug, Clone)]
pub(crate) struct Row {
    pub name: Name,
    pub terms: Vec<(Variable, f64)>,
    pub relation: Relation,
    pub rhs: f64,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Model {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub constant: f64,
    /// The user's own names for rows.
    pub labels: Vec<String>,
}

impl Relation {
    fn holds(self, sum: f64, rhs: f64) -> bool {
        let tolerance = 1e-9 * rhs.abs().max(1.0);
        (self == Self::AtLeast || sum <= rhs + tolerance) && (self == Self::AtMost || sum >= rhs - tolerance)
    }
}

impl Row {
    pub fn sum(&self, point: &[f64]) -> f64 {
        self.terms.iter().map(|&(variable, factor)| factor * point[variable.index()]).sum()
    }

    pub fn holds(&self, point: &[f64]) -> bool {
        self.relation.holds(self.sum(point), self.rhs)
    }
}

impl Model {
    pub fn binary(&mut self, name: Name, cost: f64) -> Variable {
        self.whole(name, cost, 1.0)
    }

    /// A whole number from 0 to `upper`.
    pub fn whole(&mut self, name: Name, cost: f64, upper: f64) -> Variable {
        self.column(Column { name, cost, lower: 0.0, upper, integer: true })
    }

    /// The cost of a point.
    pub fn cost(&self, point: &[f64]) -> f64 {
        self.constant + self.columns.iter().zip(point).map(|(column, value)| column.cost * value).sum::<f64>()
    }

    /// The same model with no variable held to whole numbers.
    pub fn relaxed(&self) -> Self {
        let mut relaxed = self.clone();
        relaxed.columns.iter_mut().for_each(|column| column.integer = false);
        relaxed
    }

    pub fn continuous(&mut self, name: Name, cost: f64, lower: f64, upper: f64) -> Variable {
        self.column(Column { name, cost, lower, upper, integer: false })
    }

    pub(super) fn lowest_point(&self) -> Vec<f64> {
        self.columns.iter().map(|column| column.lower).collect()
    }

    /// Sets the continuous variables and the totals. Each is the last of its rows, which either define it or hold it up.
    pub(super) fn derive(&self, point: &mut [f64]) {
        for row in &self.rows {
            let Some(&(last, factor)) = row.terms.last() else { continue };
            let derived = !self.columns[last.index()].integer || row.name.family == TOTAL;
            if derived && row.relation != Relation::AtMost && !row.holds(point) {
                point[last.index()] += (row.rhs - row.sum(point)) / factor;
            }
        }
    }

    fn column(&mut self, column: Column) -> Variable {
        self.columns.push(column);
        Variable(self.columns.len() as u32 - 1)
    }

    pub fn row(&mut self, name: Name, terms: impl IntoIterator<Item = (Variable, f64)>, relation: Relation, rhs: f64) {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by_key(|&(variable, _)| variable);
        terms.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
            next.0 == kept.0
        });
        terms.retain(|&(_, factor)| factor != 0.0);
        if !terms.is_empty() || !relation.holds(0.0, rhs) {
            self.rows.push(Row { name, terms, relation, rhs });
        }
    }
}
