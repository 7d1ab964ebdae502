//! OpenDocument spreadsheets. calamine reads their values, but not the formats and merged cells that give them meaning.

use std::collections::{BTreeMap, HashSet};

use roxmltree::{Document, Node, ParsingOptions};

use crate::error::{Error, Result};
use crate::input::limits::{MAX_CELLS, MAX_COLUMNS};
use crate::input::source::{Grid, Kind};
use crate::input::value::number::{Number, split_unit};

use super::cells::UNCOMPUTED;
use super::format::Format;
use super::{Book, Sheet, damaged, sheet_label};

/// The XML is held whole, at about a hundred bytes a node.
const MOST_NODES: u32 = 6_000_000;
/// The rows that a spreadsheet can have, with room to spare.
const MOST_ROWS: usize = 1 << 24;

pub(super) struct Ods(Vec<(Sheet, Grid)>);

impl Ods {
    pub fn open(file: &str, content: &str) -> Result<Self> {
        let options = ParsingOptions { nodes_limit: MOST_NODES, ..ParsingOptions::default() };
        let document = Document::parse_with_options(content, options).map_err(|error| damaged(file, error))?;
        let hides = |node: &Node| node.has_tag_name("table-properties") && attribute(*node, "display") == Some("false");
        let hiding: HashSet<_> = document.descendants().filter(hides).map(|n| attribute(n.parent()?, "name")).collect();
        let body = document.descendants().find(|node| node.has_tag_name("spreadsheet"));
        let body = body.ok_or_else(|| damaged(file, "it holds no spreadsheet"))?;
        let (mut sheets, mut cells) = (Vec::new(), 0);
        for table in body.children().filter(|node| node.has_tag_name("table")) {
            let name = attribute(table, "name").unwrap_or_default();
            let grid = read_table(table, &sheet_label(file, name))?;
            cells += grid.size();
            if cells > MAX_CELLS {
                return Err(Error::TooLarge(format!("{file}: the workbook is past the limit of {MAX_CELLS} cells")));
            }
            sheets
                .push((Sheet { name: name.into(), is_hidden: hiding.contains(&attribute(table, "style-name")) }, grid));
        }
        Ok(Self(sheets))
    }
}

impl Book for Ods {
    fn sheets(&self) -> Vec<Sheet> {
        self.0.iter().map(|(sheet, _)| sheet.clone()).collect()
    }

    fn read(&mut self, name: &str, grid: &mut Grid) -> Result<()> {
        if let Some((_, found)) = self.0.iter().find(|(sheet, _)| sheet.name == name) {
            grid.clone_from(found);
        }
        Ok(())
    }
}

fn read_table(table: Node, label: &str) -> Result<Grid> {
    let (mut grid, mut number) = (Grid::new(label, None), 1);
    // By column, the cells that are merged downwards: the row after their last, and their content.
    let mut merged = BTreeMap::<usize, (usize, String, Kind)>::new();
    for row in table.descendants().filter(|node| node.has_tag_name("table-row")) {
        merged.retain(|_, (end, ..)| number < *end);
        let mut filled: BTreeMap<_, _> =
            merged.iter().map(|(&at, (_, text, kind))| (at, (text.clone(), *kind))).collect();
        let mut column = 0;
        for cell in row.children().filter(Node::is_element) {
            let (text, kind) = content(cell);
            let end = (column + count(cell, "number-columns-repeated")).min(MAX_COLUMNS + 1);
            if !text.is_empty() && cell.has_tag_name("table-cell") {
                filled.extend((column..end).map(|at| (at, (text.clone(), kind))));
                merged.insert(column, (number + count(cell, "number-rows-spanned"), text, kind));
            }
            column = end;
        }
        let end = (number + count(row, "number-rows-repeated")).min(MOST_ROWS);
        for repeat in (number..end).take_while(|_| !filled.is_empty()) {
            filled.iter().try_for_each(|(&column, (text, kind))| grid.push(repeat, column, text, *kind))?;
        }
        number = end;
    }
    Ok(grid)
}

/// A cell holds its value in an attribute, and the text that the user sees in its paragraphs.
fn content(cell: Node) -> (String, Kind) {
    let paragraphs: Vec<String> = cell.children().filter(|node| node.has_tag_name("p")).map(paragraph).collect();
    let shown = paragraphs.join("\n");
    let number = attribute(cell, "value").and_then(|value| value.parse::<f64>().ok());
    match (attribute(cell, "value-type"), number) {
        (Some("percentage"), Some(share)) => (share.to_string(), Kind::Percent),
        (Some("float" | "currency"), Some(number)) if !shown.starts_with('#') => as_shown(number, &shown),
        (Some("date"), _) => {
            let date = attribute(cell, "date-value").unwrap_or_default();
            let time = if shown.contains(':') && !date.contains('T') { " 00:00" } else { "" };
            let date = date.strip_suffix("T00:00:00").filter(|_| !shown.contains(':')).unwrap_or(date);
            (format!("{date}{time}"), Kind::Text)
        }
        (None, _) if shown.is_empty() && attribute(cell, "formula").is_some() => (UNCOMPUTED.0.into(), UNCOMPUTED.1),
        _ if shown.is_empty() => (attribute(cell, "string-value").unwrap_or_default().into(), Kind::Text),
        _ => (shown, Kind::Text),
    }
}

/// The number with the unit that is shown after it. A format may show thousands, as 1.5 GW for 1500.
fn as_shown(number: f64, shown: &str) -> (String, Kind) {
    let (figure, unit) = split_unit(shown);
    let format = Format::labelled(&unit);
    let seen = match Number::parse(figure) {
        Some(Number::Sure(seen, _)) if seen != 0.0 && format != Format::default() => seen,
        _ => number,
    };
    let thousands = ((number / seen).log10() / 3.0).round().max(0.0);
    format.show(number / 1000f64.powf(thousands))
}

fn paragraph(node: Node) -> String {
    let parts = node.descendants().map(|part| match part.tag_name().name() {
        "s" => " ".repeat(count(part, "c").min(100)),
        "tab" => "\t".into(),
        "line-break" => "\n".into(),
        _ if part.is_text() => part.text().unwrap_or_default().into(),
        _ => String::new(),
    });
    parts.collect()
}

/// An attribute by its name without the namespace.
fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == name).map(|attribute| attribute.value())
}

fn count(node: Node, name: &str) -> usize {
    attribute(node, name).and_then(|count| count.parse::<u32>().ok()).map_or(1, |count| count as usize)
}
