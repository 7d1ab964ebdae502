//! What is too large is refused before it is read, and what is merely large is read.

use std::fs::File;
use std::io::Write;

use overhaul::Error;

use crate::{DEMAND, Folder, UNITS, assert_only};

#[test]
fn a_huge_duration_or_period_is_refused() {
    let long = Folder::new().with("units.csv", UNITS.replace(",2,6,", ",1000000000000,6,"));
    assert_only(&long.problems(), ("units.csv", 3, "duration"), "too large");
    let late = Folder::new().with("demand.csv", format!("{DEMAND}1000000000000,5\n"));
    assert_only(&late.problems(), ("demand.csv", 8, "period"), "expected a period from 1");
}

#[test]
fn a_file_of_a_gigabyte_is_refused() {
    let folder = Folder::new();
    File::create(folder.path("units.csv")).unwrap().set_len(1 << 30).unwrap();
    assert!(matches!(folder.read(), Err(Error::TooLarge(message)) if message.contains("64 MiB")));
}

#[test]
fn a_workbook_that_unpacks_to_too_much_is_refused() {
    let folder = Folder::new();
    let mut archive = zip::ZipWriter::new(File::create(folder.path("packed.xlsx")).unwrap());
    archive
        .start_file("xl/sharedStrings.xml", zip::write::SimpleFileOptions::default().compression_level(Some(1)))
        .unwrap();
    let megabyte = vec![b' '; 1 << 20];
    (0..257).for_each(|_| archive.write_all(&megabyte).unwrap());
    archive.finish().unwrap();
    let result = overhaul::read(folder.path("packed.xlsx"));
    assert!(matches!(&result, Err(Error::TooLarge(message)) if message.contains("unpacked")), "{result:?}");
}

#[test]
fn ten_thousand_outages_over_twenty_thousand_periods_are_read() {
    let units: String = (1..=10_000).map(|u| format!("U{u},100,{u},{},3\n", u + 20)).collect();
    let demand: String = (1..=20_000).map(|p| format!("{p},500000\n")).collect();
    let folder = Folder::new()
        .with("system.toml", "period = \"day\"")
        .with("units.csv", format!("unit,capacity_mw,earliest,latest,duration\n{units}"))
        .with("demand.csv", format!("period,demand_mw\n{demand}"));
    let system = folder.read().unwrap();
    assert_eq!((system.outages().len(), system.horizon()), (10_000, 20_000));
}
