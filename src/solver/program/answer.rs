//! Turns a solution file's entries into a point of the model, and refuses one that is no solution of it.

use std::collections::HashMap;

use crate::milp::Relation;
use crate::milp::file::solution::{Claim, Entry, Solution};
use crate::solver::Task;

/// Some files have only six digits. The checker holds the schedule to the exact rules afterwards.
const PRINTED: f64 = 1e-4;
/// A bound this near to a point's cost has closed the gap.
const CLOSED: f64 = 1e-7;

/// In the solver's own scale.
pub(super) struct Point {
    pub values: Vec<f64>,
    cost: f64,
    /// The sum of its costs' sizes, against which an error is measured.
    size: f64,
}

impl Point {
    pub fn meets(&self, bound: f64) -> bool {
        self.cost - bound <= CLOSED * self.size.max(1.0)
    }
}

/// `stated` is the value that the file gives the objective.
pub(super) fn point(task: &Task, entries: &[Entry], names: &[String], stated: Option<f64>) -> Result<Point, String> {
    let positions: HashMap<_, _> = names.iter().zip(0..).collect();
    let mut values = vec![0.0; names.len()];
    for Entry { name, value, .. } in entries {
        let number = value.parse().ok().filter(|number: &f64| number.is_finite());
        values[positions[name]] = number.ok_or_else(|| format!("the value of {name} is no number"))?;
    }
    // The file may have one more column than the model, which is fixed at 1.
    values.truncate(task.model.columns.len());
    let (mut cost, mut size) = (0.0, 0.0);
    for ((column, &value), name) in task.scaling.columns(&task.model).zip(&values).zip(names) {
        let allowed = if column.integer { value.round() } else { value }.clamp(column.lower, column.upper);
        if (value - allowed).abs() > PRINTED * allowed.abs().max(1.0) {
            return Err(format!("{name} cannot be {value}"));
        }
        (cost, size) = (cost + column.cost * value, size + (column.cost * value).abs());
    }
    for row in &task.model.rows {
        let (terms, rhs) = task.scaling.row(row);
        let terms = terms.map(|(column, factor)| factor * values[column]);
        let (excess, size) = terms.fold((-rhs, 1.0), |(sum, size), term| (sum + term, size + term.abs()));
        let is_over = row.relation != Relation::AtLeast && excess > PRINTED * size;
        if is_over || (row.relation != Relation::AtMost && excess < -PRINTED * size) {
            return Err(format!("it breaks a `{}` row of the model", row.name.family));
        }
    }
    match stated {
        Some(stated) if (stated - cost).abs() > PRINTED * f64::max(size, 1.0) || stated.is_nan() => {
            Err(format!("it gives the objective as {stated}, where its own values give {cost}"))
        }
        _ => Ok(Point { values, cost, size }),
    }
}

/// The file of `glpsol --write`, which has every digit, but numbers the columns in the order of the MPS file.
pub(super) fn numbered(text: &str, names: &[String]) -> Option<Solution> {
    let lines = || text.lines().map(|line| Vec::from_iter(line.split_whitespace()));
    let summary = lines().find(|words| words.first() == Some(&"s")).filter(|_| text.starts_with("c Problem:"))?;
    // A linear programme has a primal and a dual status, and each column's place in the basis before its value.
    let (claim, is_solved, at) = match summary[..] {
        [_, "mip", _, _, "o", _] => (Claim::Optimal, true, 2),
        [_, "mip", _, _, "f", _] => (Claim::Nothing, true, 2),
        [_, "bas", _, _, "f", "f", _] => (Claim::Optimal, true, 3),
        [_, "mip" | "bas", _, _, "n", ..] => (Claim::Infeasible, false, 0),
        _ => (Claim::Nothing, false, 0),
    };
    let columns = lines().zip(1..).filter(|(words, _)| words.first() == Some(&"j")).zip(names);
    let entries = columns.map(|((words, row), name)| Entry {
        row,
        name: name.clone(),
        value: words.get(at).copied().unwrap_or_default().into(),
    });
    let status = text.lines().find_map(|line| line.strip_prefix("c Status:")).unwrap_or_default();
    Some(Solution {
        value: summary.last()?.parse().ok(),
        entries: is_solved.then(|| entries.collect()),
        ..Solution::new("GLPK", status, claim)
    })
}
