//! ENTSO-E's documents on the unavailability of generation (A80, and A77), one by one or in a ZIP archive, as one sheet.
//!
//! Each step of a notice's available capacity is a row, under headings that a log and a list of outages both know.

use std::collections::HashMap;

use jiff::{SignedDuration, Timestamp};
use roxmltree::{Document, Node};

use crate::error::{Diagnostic, Error, Result};
use crate::input::source::{Grid, Kind};

use super::{Book, Sheet};

const ROOT: &str = "Unavailability_MarketDocument";
const HEADINGS: [&str; 10] =
    ["mRID", "revision", "status", "kind", "station", "unit", "nominal MW", "start", "end", "available MW"];

pub(super) struct Notices(Vec<[String; HEADINGS.len()]>);

/// Whether a file begins as such a document does.
pub(super) fn is_notice(bytes: &[u8]) -> bool {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1000)]);
    head.trim_start_matches('\u{feff}').trim_start().starts_with('<') && head.contains(ROOT)
}

impl Notices {
    /// Of the revisions of one notice, only the last is kept. Each document comes with what messages call it.
    pub fn open(documents: impl Iterator<Item = (String, String)>) -> Result<Self> {
        let (mut rows, mut last) = (Vec::new(), HashMap::new());
        for (file, text) in documents {
            let unusable = |cause: String| -> Error {
                Diagnostic::new(&file, format!("this cannot be read as an outage document of ENTSO-E: {cause}")).into()
            };
            let document = Document::parse(&text).map_err(|error| unusable(error.to_string()))?;
            let root = document.root_element();
            let (id, revision) = (text_of(root, &["mRID"]), text_of(root, &["revisionNumber"]).parse().unwrap_or(0));
            let known: &mut u32 = last.entry(id.to_owned()).or_default();
            *known = revision.max(*known);
            rows.extend(rows_of(root).map_err(unusable)?.into_iter().map(|row| (revision, row)));
        }
        rows.retain(|(revision, row)| row[0].is_empty() || last[&row[0]] == *revision);
        Ok(Self(rows.into_iter().map(|(_, row)| row).collect()))
    }
}

impl Book for Notices {
    fn sheets(&self) -> Vec<Sheet> {
        vec![Sheet { name: "notices".into(), is_hidden: false }]
    }

    fn read(&mut self, _: &str, grid: &mut Grid) -> Result<()> {
        HEADINGS.iter().enumerate().try_for_each(|(column, heading)| grid.push(1, column, heading, Kind::Text))?;
        for (number, row) in (2..).zip(&self.0) {
            for (column, text) in row.iter().enumerate() {
                grid.push(
                    number,
                    column,
                    text,
                    if HEADINGS[column].ends_with("MW") { Kind::Number } else { Kind::Text },
                )?;
            }
        }
        Ok(())
    }
}

fn children<'a, 'i>(node: Node<'a, 'i>, name: &'a str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| child.tag_name().name() == name)
}

/// The text of the element that these names lead to; empty where there is none.
fn text_of<'a>(node: Node<'a, '_>, path: &[&'a str]) -> &'a str {
    path.iter()
        .try_fold(node, |node, name| children(node, name).next())
        .and_then(|node| node.text())
        .unwrap_or("")
        .trim()
}

fn rows_of(root: Node) -> Result<Vec<[String; HEADINGS.len()]>, String> {
    let kind = text_of(root, &["type"]);
    if root.tag_name().name() != ROOT || !["A80", "A77", ""].contains(&kind) {
        return Err(format!("its type is {kind:?}; expected A80 or A77, the unavailability of generation"));
    }
    let status = match text_of(root, &["docStatus", "value"]) {
        "A05" | "" => "active",
        "A09" => "cancelled",
        "A13" => "withdrawn",
        other => other,
    };
    let mut rows = Vec::new();
    for series in children(root, "TimeSeries") {
        let station = text_of(series, &["production_RegisteredResource.name"]);
        let unit = text_of(series, &["production_RegisteredResource.pSRType.powerSystemResources.name"]);
        let nominal = text_of(series, &["production_RegisteredResource.pSRType.powerSystemResources.nominalP"]);
        let (station, unit) = if unit.is_empty() { ("", station) } else { (station, unit) };
        let kind = match text_of(series, &["businessType"]) {
            "A53" => "planned",
            "A54" => "forced",
            other => other,
        };
        let (id, revision) = (text_of(root, &["mRID"]), text_of(root, &["revisionNumber"]));
        let periods = children(series, "Available_Period").map(steps).collect::<Result<Vec<_>, _>>()?;
        if periods.is_empty() && status == "active" {
            return Err("it has no `Available_Period`".into());
        }
        for (start, end, mw) in periods.concat() {
            let [start, end] = [start, end].map(|time| time.to_string());
            rows.push([id, revision, status, kind, station, unit, nominal, &start, &end, mw].map(String::from));
        }
    }
    Ok(rows)
}

/// Each point holds from its position to the next point that differs, or to the end of the period.
fn steps<'a>(period: Node<'a, '_>) -> Result<Vec<(Timestamp, Timestamp, &'a str)>, String> {
    let time = |name: &'a str| {
        let text = text_of(period, &["timeInterval", name]);
        text.parse::<Timestamp>()
            .map_err(|_| format!("its {name} is {text:?}; expected a time such as 2027-01-04T06:00Z"))
    };
    let (start, end, resolution) = (time("start")?, time("end")?, text_of(period, &["resolution"]));
    let step = match resolution {
        "P1D" => Some(SignedDuration::from_hours(24)),
        "P7D" => Some(SignedDuration::from_hours(168)),
        other => other.parse().ok(),
    };
    let point = |point: Node<'a, '_>| {
        let begins = match text_of(point, &["position"]).parse::<i32>().ok()? {
            1 => start,
            position => start.checked_add(step?.checked_mul(position.checked_sub(1)?)?).ok()?,
        };
        let mw = text_of(point, &["quantity"]);
        ((start..=end).contains(&begins) && !mw.is_empty()).then_some((begins, mw))
    };
    let points: Option<Vec<_>> = children(period, "Point").map(point).collect();
    let mut points =
        points.filter(|points| !points.is_empty()).ok_or("a point is missing, or lies outside its period")?;
    points.sort_by_key(|&(begins, _)| begins);
    points.dedup_by_key(|&mut (_, mw)| mw);
    let ends = points.iter().skip(1).map(|&(begins, _)| begins).chain([end]);
    Ok(points.iter().zip(ends).map(|(&(begins, mw), ends)| (begins, ends, mw)).collect())
}
