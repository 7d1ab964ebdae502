//! Other people's solvers, each reading a model file and writing a solution file of its own.

use std::process::Command;

use crate::common::{read, require};
use crate::support::run;

/// Solves the model at the first path, and writes the solution to the second. Returns the objective's proven
/// optimum, or `None` where the model is proven infeasible.
pub type Solve = fn(&str, &str) -> Option<f64>;

pub fn all() -> Vec<(&'static str, Solve)> {
    ["cbc", "glpsol"].into_iter().for_each(require);
    vec![
        ("cbc", cbc),
        ("glpsol", glpsol),
        #[cfg(feature = "highs")]
        ("highs", highs),
    ]
}

fn cbc(model: &str, solution: &str) -> Option<f64> {
    let log = run(Command::new("cbc").args([model, "solve", "solution", solution])).exits(0).stdout;
    // CBC exits 0 whatever it has read. It marks a name that it had to replace with ###.
    assert!(!log.contains("###") && !log.contains("errors on input"), "{log}");
    let text = read(solution);
    match text.lines().next().and_then(|line| line.split_once(" - objective value ")) {
        Some(("Optimal", value)) => Some(value.parse().unwrap()),
        Some(("Infeasible" | "Integer infeasible", _)) => None,
        _ => panic!("{log}"),
    }
}

fn glpsol(model: &str, solution: &str) -> Option<f64> {
    let format = if model.ends_with(".lp") { "--lp" } else { "--freemps" };
    let log = run(Command::new("glpsol").args([format, model, "--output", solution])).exits(0).stdout;
    assert!(!log.contains("warning"), "{log}");
    let text = read(solution);
    let words = |key: &str| Vec::from_iter(text.lines().find(|line| line.starts_with(key)).unwrap().split_whitespace());
    match words("Status:").last() {
        Some(&"OPTIMAL") => Some(words("Objective:")[3].parse().unwrap()),
        Some(&"EMPTY") => None,
        _ => panic!("{log}"),
    }
}

#[cfg(feature = "highs")]
fn highs(path: &str, solution: &str) -> Option<f64> {
    use highs::{ColProblem, HighsModelStatus, Model};
    use highs_sys::{Highs_readModel, Highs_writeSolution, STATUS_OK};

    let [path, solution] = [path, solution].map(|path| std::ffi::CString::new(path).unwrap());
    let mut model = Model::new(ColProblem::default());
    model.set_option("threads", 1);
    model.set_option("mip_rel_gap", 0.0);
    // SAFETY: the pointer is that of a live model, and the path outlives the call.
    assert_eq!(unsafe { Highs_readModel(model.as_mut_ptr(), path.as_ptr()) }, STATUS_OK, "{path:?}");
    let solved = model.solve();
    // SAFETY: as above.
    assert_eq!(unsafe { Highs_writeSolution(solved.as_ptr(), solution.as_ptr()) }, STATUS_OK);
    match solved.status() {
        HighsModelStatus::Optimal => Some(solved.objective_value()),
        HighsModelStatus::Infeasible => None,
        status => panic!("{path:?}: {status:?}"),
    }
}
