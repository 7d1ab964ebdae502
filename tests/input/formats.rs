//! Workbooks as they come.

use rust_xlsxwriter::Workbook;

use crate::support::overhaul;
use crate::{Folder, assert_says, figures, fixture, outages, warnings};

/// One planner's workbook, as LibreOffice saves it in each format. It has settings with dotted keys, a title, a formula,
/// GW, days and per cent in number formats, and a hidden sheet `demand` beside the visible `Demand 2027`.
#[test]
fn each_format_gives_the_same_reading() {
    for name in ["planner.xls", "planner.xlsm", "planner.ods"] {
        let read = overhaul(&["inspect", fixture("formats").join(name).to_str().unwrap(), "--json"]).exits(0).json();
        assert_eq!(figures(&read, "units", "capacity_mw"), [1250.5, 310.0, 1480.0], "{name}");
        assert_eq!(figures(&read, "units", "forced_outage_rate"), [0.05, 0.125, 0.1], "{name}");
        assert_eq!(outages(&read), ["Süd 1 3 2..4", "Süd 2 2 1..5", "Nord A 1 1..1", "Nord A 1 3..6"], "{name}");
        assert_eq!(figures(&read, "periods", "required_mw")[0], 980.0 * 1.15, "{name}");
        assert_says(&warnings(&read), &["hidden sheet \"demand\" is not read"]);
        assert!(!warnings(&read).contains("\"Notes\" is not read"), "{name}");
    }
}

fn book(rows: &[[&str; 3]]) -> Vec<u8> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    for (row, column, text) in
        (0..).zip(rows).flat_map(|(row, cells)| (0..).zip(cells).map(move |(at, text)| (row, at, *text)))
    {
        match text.strip_prefix('=') {
            Some(formula) => sheet.write_formula(row, column, formula).map(drop),
            None => sheet.write(row, column, text).map(drop),
        }
        .unwrap();
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn a_formula_with_no_result_and_a_broken_reference_are_refused_by_their_cell() {
    let with =
        |row| Folder::new().without("units.csv").with("units.xlsx", book(&[["unit", "capacity_mw", "duration"], row]));
    assert_says(&with(["A", "3000", "=14/7"]).refusal(), &["row 2, column duration", "never computed"]);
    assert_says(&with(["#REF!", "3000", "2"]).refusal(), &["row 2, column unit", "no name"]);
}
