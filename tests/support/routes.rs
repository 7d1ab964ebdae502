//! The ways in which the library can prove an optimum, as settings.

use overhaul::{Formulation, Method, Settings, Solver};

/// One method on one thread, with no explanation of infeasibility.
pub fn by(method: Method) -> Settings {
    let mut settings = Settings::default();
    settings.method = method;
    settings.threads = Some(1);
    settings.explain = false;
    settings
}

pub fn by_milp(formulation: Formulation, solver: Solver) -> Settings {
    let mut settings = by(Method::Milp);
    settings.formulation = Some(formulation);
    settings.solver = Some(solver);
    settings
}

/// Both formulations on each solver of this build.
pub fn milp_routes() -> Vec<Settings> {
    let solvers = Solver::ALL.iter().filter(|solver| solver.is_built_in());
    solvers.flat_map(|&solver| Formulation::ALL.iter().map(move |&formulation| by_milp(formulation, solver))).collect()
}

pub fn exact_routes() -> Vec<Settings> {
    [by(Method::Auto), by(Method::Graph)].into_iter().chain(milp_routes()).collect()
}

/// An annealer that ends after this many moves, whatever the machine's speed.
pub fn by_annealing(iterations: u64) -> Settings {
    let mut settings = by(Method::Anneal);
    settings.annealing.iterations = Some(iterations);
    settings
}

pub fn route_name(settings: &Settings) -> String {
    match (settings.formulation, settings.solver) {
        (Some(formulation), Some(solver)) => format!("{formulation} on {solver}"),
        _ => settings.method.to_string(),
    }
}
