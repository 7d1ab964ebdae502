//! Hands our model to any solver through good_lp.

use good_lp::{Expression, ProblemVariables, SolverModel, Variable, variable};

use crate::milp::Relation;

use super::run::Task;

/// The solver's model, and its variables in the order of our columns.
pub(super) fn load<S: good_lp::Solver>(task: &Task, solver: S) -> (S::Model, Vec<Variable>) {
    let mut problem = ProblemVariables::new();
    let mut objective = Expression::with_capacity(task.model.columns.len());
    let mut variables = Vec::with_capacity(task.model.columns.len());
    for column in &task.model.columns {
        let bounded = variable().min(column.lower).max(column.upper);
        let added = problem.add(if column.integer { bounded.integer() } else { bounded });
        objective.add_mul(column.cost * task.scale, added);
        variables.push(added);
    }
    let mut model = problem.minimise(objective).using(solver);
    for row in &task.model.rows {
        let mut sum = Expression::with_capacity(row.terms.len());
        row.terms.iter().for_each(|&(ours, factor)| sum.add_mul(factor, variables[ours.index()]));
        model.add_constraint(match row.relation {
            Relation::AtMost => sum.leq(row.rhs),
            Relation::Equal => sum.eq(row.rhs),
            Relation::AtLeast => sum.geq(row.rhs),
        });
    }
    (model, variables)
}
