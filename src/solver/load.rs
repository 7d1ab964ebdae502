//! Hands our model, scaled, to any solver through good_lp.

use good_lp::{Expression, ProblemVariables, SolverModel, variable};

use crate::milp::Relation;

use super::run::Task;

/// The solver's model. Its variables are in the order of our columns.
pub(super) fn load<S: good_lp::Solver>(task: &Task, solver: S) -> S::Model {
    let mut problem = ProblemVariables::new();
    let mut objective = Expression::with_capacity(task.model.columns.len());
    let mut variables = Vec::with_capacity(task.model.columns.len());
    for column in task.scaling.columns(&task.model) {
        let bounded = variable().min(column.lower).max(column.upper);
        let added = problem.add(if column.integer { bounded.integer() } else { bounded });
        objective.add_mul(column.cost, added);
        variables.push(added);
    }
    let mut model = problem.minimise(objective).using(solver);
    for row in &task.model.rows {
        let (terms, rhs) = task.scaling.row(row);
        let mut sum = Expression::with_capacity(row.terms.len());
        terms.for_each(|(column, factor)| sum.add_mul(factor, variables[column]));
        model.add_constraint(match row.relation {
            Relation::AtMost => sum.leq(rhs),
            Relation::Equal => sum.eq(rhs),
            Relation::AtLeast => sum.geq(rhs),
        });
    }
    model
}
