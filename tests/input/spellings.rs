//! Ordinary ways to save the same tables.

use crate::{DEMAND, Folder, SETTINGS, UNITS, assert_only, clean};

#[track_caller]
fn same(file: &str, content: impl AsRef<[u8]>) {
    let shown = String::from_utf8_lossy(content.as_ref()).into_owned();
    match Folder::new().with(file, content).read() {
        Ok(system) => assert_eq!(system, clean(), "{shown}"),
        Err(error) => panic!("{error}\n{shown}"),
    }
}

/// Asserts that both tables are the same when saved in this way.
#[track_caller]
fn both<T: AsRef<[u8]>>(save: impl Fn(&str) -> T) {
    same("units.csv", save(UNITS));
    same("demand.csv", save(DEMAND));
}

#[test]
fn encodings() {
    both(|text| format!("\u{feff}{text}"));
    both(|text| encoding_rs::WINDOWS_1252.encode(text).0.into_owned());
    for mark in ["", "\u{feff}"] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            both(|text| format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<_>>());
        }
    }
    same("system.toml", format!("\u{feff}{}", SETTINGS.replace('\n', "\r\n")));
}

#[test]
fn separators_and_line_ends() {
    for separator in [";", "\t", "|", ", ", " ; "] {
        both(|text| text.replace(',', separator));
    }
    both(|text| text.replace('\n', "\r\n"));
    both(|text| text.replace('\n', "\r"));
    both(|text| text.trim_end().to_owned());
    both(|text| format!("sep=;\n{}", text.replace(',', ";")));
    both(|text| text.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\",\""))).collect::<String>());
}

#[test]
fn decimal_commas_and_thousands() {
    both(|text| text.replace(',', ";").replace('.', ","));
    same("demand.csv", "period;demand_mw\n1;1.980\n2;2.010,5\n3;1.940\n4;1.870\n5;1.820\n6;1.790\n");
    same("demand.csv", "period,demand_mw\n1,\"1,980\"\n2,\"2,010.5\"\n3,1 940\n4,1'870\n5,1.82e3\n6.0,1790.00\n");
    same("units.csv", UNITS.replace("0.08", "8%").replace(",3,10 8 4", ",3.0,\"10, 8, 4\""));
    same("system.toml", SETTINGS.replace("0.15", "\"15%\""));
}

#[test]
fn titles_blanks_totals_and_order() {
    both(|text| format!("Outage plan 2027\n\n{text}\n\n"));
    both(|text| text.lines().map(|line| format!(",{line},,\n,,\n")).collect::<String>());
    same("units.csv", format!("{UNITS}Total,4040.5,,,5,,,\n"));
    same("demand.csv", format!("{DEMAND}Total,11410.5\n"));
    same("units.csv", UNITS.replace("1480,,,,", "1480,-,n/a,0,-"));
    same("demand.csv", "demand_mw,period\n1790,6\n1940,3\n1980,1\n1820,5\n2010.5,2\n1870,4\n");
}

#[test]
fn names_of_files_and_columns() {
    let (_, rows) = UNITS.split_once('\n').unwrap();
    same(
        "units.csv",
        format!("Generator,PMax,Earliest Start,LATEST,Duration (weeks),Manpower,Failure rate,Age\n{rows}"),
    );
    same("demand.csv", DEMAND.replace("period,demand_mw", " Week ,Peak demand [MW]"));
    assert_eq!(Folder::new().without("units.csv").with("UNITS.CSV", UNITS).read().unwrap(), clean());
}

#[test]
fn a_headings_unit_is_honoured_or_refused() {
    same("demand.csv", "period,Demand (GW)\n1,1.98\n2,2.0105\n3,1.94\n4,1.87\n5,1.82\n6,1.79\n");
    let in_days = UNITS.replace("duration", "duration (days)").replace(",3,10", ",21,10");
    same("units.csv", in_days.replace(",2,6,", ",14,6,"));
    let odd = Folder::new().with("units.csv", in_days.replace(",2,6,", ",10,6,")).read().unwrap();
    assert_eq!(odd, clean());
    assert_only(odd.warnings(), ("units.csv", 3, "duration (days)"), "Nord (10 days to 2 weeks)");
    let energy = Folder::new().with("demand.csv", DEMAND.replace("demand_mw", "demand (MWh)"));
    assert_only(&energy.problems(), ("demand.csv", 1, "demand (MWh)"), "MW, GW or kW");
}

#[test]
fn a_date_stands_for_a_period() {
    for (first, fourth) in [("2027-01-04", "2027-01-31"), ("04.01.2027", "25 Jan 2027"), ("1/4/2027", "1/26/2027")] {
        same("units.csv", UNITS.replace(",1,4,3,", &format!(",{first},{fourth},3,")));
    }
    let days = ["04/01/2027", "11/01/2027", "18/01/2027", "25/01/2027", "01/02/2027", "08/02/2027"];
    let rows = DEMAND.lines().skip(1).zip(days).map(|(row, day)| format!("{day}{}\n", &row[1..]));
    same("demand.csv", format!("date,demand_mw\n{}", rows.collect::<String>()));
}

#[test]
fn what_is_ambiguous_is_refused_until_the_settings_say() {
    let demand = "period;demand_mw\n1;1,250\n2;900\n3;900\n4;900\n5;900\n6;900\n";
    let folder = Folder::new().with("demand.csv", demand);
    assert_only(&folder.problems(), ("demand.csv", 2, "demand_mw"), "write 1250 or 1.25");
    let folder = folder.with("system.toml", format!("{SETTINGS}decimal_mark = \".\"\n"));
    assert_eq!(folder.read().unwrap().demand()[0], 1250.0);

    let folder = Folder::new().with("units.csv", UNITS.replace(",2,5,2,", ",2,01/02/2027,2,"));
    assert_only(&folder.problems(), ("units.csv", 3, "latest"), "2027-02-01 or 2027-01-02");
    let folder = folder.with("system.toml", format!("{SETTINGS}date_order = \"day-first\"\n"));
    assert_eq!(folder.read().unwrap(), clean());
}
