//! What the user states about a table in the settings.

use crate::{DEMAND, Folder, assert_says, figures, outages, warnings};

const REGISTER: &str = "\
Plant;Set;Fuel;Net kW;Capacity;Maint;EFOR
Moor;1;Coal;1500000;7;21;5
Moor;2;Coal;1400000;7;;0,5
Hill;1;Wind;90000;7;7;1
";

fn register(section: &str) -> Folder {
    Folder::of(&[("register.csv", REGISTER), ("demand.csv", DEMAND)])
        .setting(&format!("[units]\nfile = \"register.csv\"\n{section}"))
}

const COLUMNS: &str = "columns = { unit = [\"Plant\", \"Set\"], capacity_mw = \"Net kW\", duration = \"Maint\" }\n";
const MEASURES: &str = "measures = { duration = \"days\", forced_outage_rate = \"%\" }\n";

#[test]
fn a_section_names_measures_filters_and_fills_a_table() {
    let rest = "keep = { Fuel = [\"coal\"] }\ndefaults = { duration = 14 }\nignore = [\"Capacity\"]";
    let read = register(&format!("{COLUMNS}{MEASURES}{rest}")).inspect();
    assert_eq!(figures(&read, "units", "capacity_mw"), [1500.0, 1400.0]);
    assert_eq!(figures(&read, "units", "forced_outage_rate"), [0.05, 0.005]);
    assert_eq!(outages(&read), ["Moor 1 3 1..4", "Moor 2 2 1..5"]);
    assert_eq!((warnings(&read), &read["tables"][0]["left_out"][0]["rows"]), (String::new(), &serde_json::json!([4])));

    let dropped = register(&format!("{COLUMNS}{MEASURES}drop = {{ Fuel = \"Coal\" }}")).inspect();
    assert_eq!(outages(&dropped), ["Hill 1 1 1..6"]);
}

#[test]
fn a_mistake_in_a_section_is_an_error_at_its_row() {
    for (line, cause) in [
        ("colums = { unit = \"Plant\" }", "did you mean `columns`?"),
        ("columns = { unit = \"Plnat\" }", "did you mean \"Plant\"?"),
        ("columns = { capacity_nw = \"Net kW\" }", "did you mean `capacity_mw`?"),
        ("measures = { capacity_mw = \"days\" }", "MW, GW or kW"),
        ("sheet = \"Operable\"", "no workbook"),
    ] {
        assert_says(&register(line).refusal(), &["system.toml, row 4", cause]);
    }
    let never = register(&format!("{COLUMNS}{MEASURES}keep = {{ Fuel = [\"Coal\", \"Gass\"] }}"));
    assert_says(&warnings(&never.inspect()), &["no row is kept for \"Gass\""]);
}

#[test]
fn the_lines_that_a_message_shows_cure_it_when_pasted() {
    let units = "GEN UID,PMin MW,Max output net MW,Ramp MW/min,FOR\nA,10,3000,5,1.0\n";
    let folder = Folder::of(&[
        ("units.csv", &units.replace("Max output net MW", "Registered Cap (MW)")),
        ("demand.csv", DEMAND),
    ]);
    let missing = folder.refusal();
    assert!(missing.contains("Registered Cap") && !missing.contains("PMin") && !missing.contains("Ramp"), "{missing}");
    let folder = folder.cured(&missing);
    let per_cent = folder.refusal();
    let folder = folder.cured(&per_cent);
    let unread = warnings(&folder.inspect());
    let read = folder.cured(&unread).inspect();
    assert_eq!(
        (figures(&read, "units", "capacity_mw"), figures(&read, "units", "forced_outage_rate")),
        (vec![3000.0], vec![0.01])
    );
    assert_eq!(warnings(&read), "");
}

#[test]
fn a_key_that_comes_again_with_another_value_is_warned_of() {
    let folder =
        register(&format!("{COLUMNS}{MEASURES}ignore = \"*\"")).setting("[units]\nmeasures = { duration = \"hours\" }");
    let read = folder.inspect();
    assert_eq!(outages(&read)[0], "Moor 1 1 1..6");
    assert_says(&warnings(&read), &["this replaces what row 5 gives"]);
}

#[test]
fn a_list_of_files_is_read_end_to_end_and_a_fault_names_its_own_file() {
    let files = [
        ("units.csv", crate::UNITS),
        ("a.csv", "week,MW\n1,10\n2,20\n3,30\n"),
        ("b.csv", "MW,week\n40,4\n50,5\n60,6\n"),
    ];
    let folder = Folder::of(&files).setting("[demand]\nfile = [\"a.csv\", \"b.csv\"]");
    assert_eq!(folder.read().unwrap().demand(), [10.0, 20.0, 30.0, 40.0, 50.0, 60.0]);
    assert_says(&folder.with("b.csv", "MW,week\n40,4\nlots,5\n60,6\n").refusal(), &["b.csv, row 3"]);
}

#[test]
fn the_limits_hold_for_what_a_count_and_a_list_of_files_come_to() {
    let counted = Folder::new().with("units.csv", "unit,count,capacity_mw,duration\nA,30000,1,1\nB,30000,1,1\n");
    assert_says(&counted.refusal(), &["row 3, column count", "60000 units, and the limit is 50000"]);
    let padded = format!("period,demand_mw\n1,5\n{}", "\n".repeat(33 << 20));
    let listed = Folder::of(&[("units.csv", crate::UNITS), ("a.csv", &padded), ("b.csv", &padded)]);
    assert_says(&listed.setting("[demand]\nfile = [\"a.csv\", \"b.csv\"]").refusal(), &["64 MiB"]);
}
