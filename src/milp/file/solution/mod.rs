//! The solution files of other solvers, told apart by their content.

mod cplex;
mod gurobi;
mod text;

/// What a solution file says.
pub(crate) struct Solution {
    /// The solver whose format it is in.
    pub writer: &'static str,
    /// In that solver's own words; empty where the format has none.
    pub status: String,
    pub claim: Claim,
    /// Of the objective.
    pub value: Option<f64>,
    pub bound: Option<f64>,
    /// The columns that were asked for, of which those at 0 may be left out. `None` where the solver has no solution.
    pub entries: Option<Vec<Entry>>,
}

/// What a solver says that it has proven.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Claim {
    #[default]
    Nothing,
    /// The optimum, with no gap.
    Optimal,
    /// The optimum, to a gap that it was allowed. Only a bound can tell how wide that is.
    WithinGap,
    Infeasible,
}

/// A column as a file gives it.
pub(crate) struct Entry {
    pub row: usize,
    pub name: String,
    pub value: String,
}

/// Tells the names of the columns that are wanted from a file's other words.
pub(crate) type Wanted<'a> = &'a dyn Fn(&str) -> bool;

impl Solution {
    /// `None` where the text is no solution file, and the cause where it is a damaged one.
    pub fn parse(text: &str, wanted: Wanted<'_>) -> Option<Result<Self, String>> {
        let text = text.trim_start_matches('\u{feff}');
        cplex::parse(text, wanted).or_else(|| gurobi::parse(text, wanted)).or_else(|| text::parse(text, wanted).map(Ok))
    }

    /// One that has no figures yet.
    pub fn new(writer: &'static str, status: &str, claim: Claim) -> Self {
        let status = status.trim().chars().take(80).collect();
        Self { writer, status, claim, value: None, bound: None, entries: None }
    }
}

/// The number that follows an opening, on the first line that begins with that.
pub(crate) fn number_after(text: &str, opening: &str) -> Option<f64> {
    let rest = text.lines().find_map(|line| line.trim_start().strip_prefix(opening))?;
    rest.split([' ', '\t', ':', '=', ',']).find(|word| !word.is_empty())?.parse().ok()
}
