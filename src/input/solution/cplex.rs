//! CPLEX's XML solution file.

use roxmltree::Document;

use crate::milp::file::StartNames;

use super::{Entries, Entry};

pub(super) fn entries(text: &str) -> Option<Entries> {
    (text.trim_start().starts_with('<') && text.contains("<CPLEXSolution")).then(|| first_solution(text))
}

/// A file of the whole solution pool begins with the incumbent.
fn first_solution(text: &str) -> Entries {
    let document =
        Document::parse(text).map_err(|error| format!("this CPLEX solution file is not sound XML: {error}"))?;
    let solution = document.descendants().find(|node| node.has_tag_name("CPLEXSolution"));
    let variables = solution.iter().flat_map(|solution| solution.descendants()).filter(|n| n.has_tag_name("variable"));
    let breaks: Vec<_> = text.match_indices('\n').map(|(position, _)| position).collect();
    let entries = variables.filter_map(|variable| {
        Some(Entry {
            name: variable.attribute("name").filter(|name| StartNames::has_form(name))?.into(),
            value: variable.attribute("value").unwrap_or_default().trim().into(),
            row: breaks.partition_point(|&position| position < variable.range().start) + 1,
        })
    });
    Ok(entries.collect())
}
