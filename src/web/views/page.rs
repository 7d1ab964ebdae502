//! The page around the views: its controls, and the dialogue that opens a system.

use serde_json::{Value, json};

use crate::error::Result;
use crate::input;
use crate::milp::Formulation;
use crate::objective::Objective;
use crate::report::{number, wording};
use crate::search::Annealing;
use crate::solver::Solver;
use crate::study::{Method, Settings, usual};
use crate::system::{CREW, System};
use crate::web::Workspace;
use crate::web::app::App;
use crate::web::search::LONGEST_SECONDS;

use super::{TEMPLATES, selected};

/// The page of the chosen system, or else of the one last opened. One that is no longer open leaves the choice to the user.
pub(in crate::web) fn page(app: &App, chosen: Option<u64>) -> Result<String> {
    let workspaces = app.workspaces();
    let (shown, others): (Vec<_>, Vec<_>) = workspaces.iter().partition(|(id, _)| Some(*id) == chosen.or(app.front()));
    let others = others.iter().map(|(id, workspace)| {
        json!({ "id": id, "name": workspace.opened.system.name(), "runs": number::count(workspace.document().runs.len(), "run") })
    });
    let examples = input::builtin_names().into_iter().filter_map(|name| {
        let system = input::load_builtin(name)?.ok()?.value;
        let outages = number::count(system.outages.len(), "outage");
        let size = format!("{outages} over {}", system.calendar.length.count(system.horizon()));
        Some(json!({ "name": name, "title": wording::title(&system), "size": size }))
    });
    let context = json!({
        "system": shown.first().map(|(id, workspace)| controls(*id, workspace)),
        "others": Value::from_iter(others),
        "examples": Value::from_iter(examples),
    });
    TEMPLATES.render("page.html", &context)
}

fn controls(id: u64, workspace: &Workspace) -> Value {
    let system = &workspace.opened.system;
    let Annealing { severity, acceptance, cooling, reheating, epoch, .. } = Annealing::default();
    // Deviation needs no data: it can take the schedule on the page for its plan.
    let lack = |objective: Objective| objective.terms(system).err().filter(|_| objective != Objective::Deviation);
    let objectives = Objective::ALL.iter().map(|&objective| {
        json!({
            "name": objective,
            "label": format!("{} ({objective})", wording::capitalised(wording::plain_name(objective))),
            "meaning": format!("{}; {} is better.", wording::capitalised(wording::meaning(objective)), wording::better(objective.sense())),
            "lack": lack(objective).map(|error| error.to_string()),
        })
    });
    json!({
        "id": id,
        "name": wording::title(system),
        "period": system.calendar.length,
        "state": workspace.document().json().to_string(),
        "margin": number::significant(system.safety_margin * 100.0, 12).replace(' ', ""),
        "crew": crew(system),
        "confidence": system.confidence.map(number::percent),
        "tolerates": system.tolerate,
        "objectives": Value::from_iter(objectives),
        "usual": usual::objective(system),
        "units": Value::from_iter(system.unit_names()),
        "resources": Value::from_iter(selected::resources(system).map(|(_, name)| name)),
        "first_day": system.calendar.start,
        "horizon": system.horizon(),
        "methods": Method::ALL,
        "solvers": Vec::from_iter(Solver::ALL.iter().filter(|solver| solver.is_built_in() && solver.is_available())),
        "formulations": Formulation::ALL,
        "time_limit": Settings::default().time_limit.map(|limit| limit.as_secs()),
        "longest": LONGEST_SECONDS,
        "annealing": [
            ("severity", "Severity γ", severity),
            ("acceptance", "Acceptance χ", acceptance),
            ("cooling", "Cooling α", cooling),
            ("reheating", "Reheating ξ", reheating),
            ("epoch", "Epoch ψ", epoch),
        ],
    })
}

/// The crew slider: the system's own limit where it has just one, and a reach well past what any outage needs.
fn crew(system: &System) -> Value {
    let limits = &system.resources[CREW].limit;
    let need = system.outages.iter().flat_map(|outage| &outage.needs[CREW]).copied().fold(0.0, f64::max);
    let greatest = limits.iter().copied().filter(|limit| limit.is_finite()).reduce(f64::max);
    let own = greatest.filter(|greatest| limits.iter().all(|limit| limit == greatest));
    let reach = greatest.map_or(4.0 * need, |greatest| 2.0 * greatest.max(need)).ceil();
    json!({
        "needed": need > 0.0,
        "own": own.map(|limit| limit.to_string()).unwrap_or_default(),
        "otherwise": if greatest.is_some() { "varies" } else { "no limit" },
        "at": greatest.unwrap_or(reach),
        "reach": reach,
    })
}
