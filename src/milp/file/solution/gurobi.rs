//! Gurobi's JSON solution file. Unlike its `.sol`, this has the status and the bound.

use serde_json::Value;

use super::{Claim, Entry, Solution, Wanted};

pub(super) fn parse(text: &str, wanted: Wanted<'_>) -> Option<Result<Solution, String>> {
    let opening = text.trim_start().strip_prefix('{')?;
    opening.trim_start().starts_with("\"SolutionInfo\"").then(|| solution(text, wanted))
}

fn solution(text: &str, wanted: Wanted<'_>) -> Result<Solution, String> {
    let document: Value =
        serde_json::from_str(text).map_err(|error| format!("this Gurobi solution file is not sound JSON: {error}"))?;
    // Some versions put numbers in quotes.
    let spelt = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    let info = |name: &str| spelt(&document["SolutionInfo"][name]);
    let entries = document["Vars"].as_array().into_iter().flatten().filter_map(|column| {
        let name = column["VarName"].as_str().filter(|name| wanted(name))?;
        Some(Entry { row: 1, name: name.into(), value: spelt(&column["X"]) })
    });
    let (status, value) = (info("Status"), info("ObjVal").parse().ok());
    let claim = match status.as_str() {
        "2" => Claim::WithinGap,
        "3" => Claim::Infeasible,
        _ => Claim::Nothing,
    };
    Ok(Solution {
        value,
        bound: info("ObjBound").parse().ok(),
        entries: value.map(|_| entries.collect()),
        ..Solution::new("Gurobi", &status, claim)
    })
}
