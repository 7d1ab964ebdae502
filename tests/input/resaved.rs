//! The tables of requests, caps, cycles and stores, saved again as people and spreadsheets save them.

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use crate::Folder;

const SETTINGS: &str = "name = \"Desk\"\nperiod = \"day\"\nstart_date = 2027-01-04\n";
/// Cells are parted by `|`, so that they may hold commas.
const TABLES: [(&str, &str); 5] = [
    (
        "units",
        "unit|area|capacity_mw|maintenance_rate|duration|energy_mwh|charge_mw|efficiency\n\
         Ash|North|200.5|||||\nBirch|South|100|||||\nCedar|South|60|10%|1|||\nCell|North|20|||80.5|15|85%",
    ),
    (
        "outages",
        "unit|name|duration|start|earliest|latest_end|lost_mw|optional|minor|start_days|overrun_chance|overrun|every\n\
         Ash|Boiler|4||2027-01-05|2027-01-20||yes|no|Fri, Sat|30%|15%|\n\
         Birch|Check|1||2027-01-04|2027-01-08||no|yes||0.25|1.5|7\n\
         Link|Cable|3|2027-01-13|||30.5||||||",
    ),
    (
        "caps",
        "cap|units|from|to|of|per|limit\nTwo||||starts|week|2\nDeep|Ash, Birch|2027-01-04|2027-01-17|mw|day|250.5",
    ),
    ("blackouts", "units|from|to|applies_to\nAsh|2027-01-15|2027-01-15|starts"),
    ("ties", "name|from|to|capacity_mw\nLink|North|South|80.5"),
];

type Rows = Vec<Vec<String>>;
type Save = fn(Rows) -> Vec<u8>;

fn saved(ending: &str, save: impl Fn(Rows) -> Vec<u8>) -> overhaul::Result<overhaul::System> {
    let load = (0..21 * 4).map(|slice| format!("{0},North,{1}\n{0},South,{1}\n", slice / 4 + 1, 50 + slice % 4 * 10));
    let folder = Folder::of(&[
        ("system.toml", SETTINGS),
        ("load.csv", &format!("period,area,load_mw\n{}", String::from_iter(load))),
    ]);
    let rows = |text: &str| text.lines().map(|line| line.split('|').map(String::from).collect()).collect();
    TABLES.iter().fold(folder, |folder, (name, text)| folder.with(&format!("{name}.{ending}"), save(rows(text)))).read()
}

fn text(rows: Rows, separator: &str, spell: impl Fn(&str) -> String) -> String {
    let quoted = |cell: String| if cell.contains(separator) { format!("\"{cell}\"") } else { cell };
    rows.iter().map(|row| Vec::from_iter(row.iter().map(|cell| quoted(spell(cell)))).join(separator) + "\r\n").collect()
}

fn plain(rows: Rows) -> Vec<u8> {
    text(rows, ",", str::to_owned).into()
}

fn date(cell: &str) -> Option<jiff::civil::Date> {
    cell.parse().ok()
}

fn german(cell: &str) -> String {
    match (cell, date(cell)) {
        (_, Some(day)) => day.strftime("%d.%m.%Y").to_string(),
        ("yes", _) => "WAHR".into(),
        ("no", _) => "FALSCH".into(),
        _ => cell.replace('.', ",").replace('%', ",00 %"),
    }
}

fn american(cell: &str) -> String {
    match (cell, date(cell)) {
        (_, Some(day)) => day.strftime("%-m/%-d/%y").to_string(),
        ("yes", _) => "TRUE".into(),
        ("no", _) => "FALSE".into(),
        _ => cell.replace("Fri, Sat", "Friday; Saturday"),
    }
}

/// pandas writes a column with a blank as floats.
fn pandas(cell: &str) -> String {
    match cell {
        "yes" => "1.0".into(),
        "no" => "0.0".into(),
        _ if cell.parse::<u32>().is_ok() => format!("{cell}.0"),
        _ => cell.into(),
    }
}

fn typed(mut rows: Rows) -> Vec<u8> {
    rows[0].iter_mut().for_each(|heading| *heading = format!(" {} ", heading.replace('_', " ").to_uppercase()));
    rows.iter_mut().for_each(|row| row.reverse());
    rows.insert(0, vec!["Draft of 3 December".into()]);
    rows.insert(1, Vec::new());
    text(rows, ",", |cell| cell.replace("North", "NORTH").replace("starts", "Starts").replace("yes", "Y")).into()
}

fn workbook(rows: Rows) -> Vec<u8> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    let shown = |format: &str| Format::new().set_num_format(format);
    for (row, column, cell) in
        (0..).zip(&rows).flat_map(|(row, cells)| (0..).zip(cells).map(move |(at, cell)| (row, at, cell)))
    {
        match (cell.parse::<f64>(), cell.strip_suffix('%')) {
            (Ok(number), _) => sheet.write(row, column, number),
            (_, Some(percent)) => {
                sheet.write_with_format(row, column, percent.parse::<f64>().unwrap() / 100.0, &shown("0%"))
            }
            _ if date(cell).is_some() => {
                sheet.write_with_format(row, column, ExcelDateTime::parse_from_str(cell).unwrap(), &shown("d mmm yy"))
            }
            _ if cell == "yes" || cell == "no" => sheet.write(row, column, cell == "yes"),
            _ => sheet.write(row, column, cell),
        }
        .unwrap();
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn each_way_of_saving_gives_the_same_system() {
    let clean = saved("csv", plain).unwrap();
    assert_eq!(clean.outages().len(), 7);
    let ways: [(&str, &str, Save); 6] = [
        ("German", "csv", |rows| format!("\u{feff}{}", text(rows, ";", german)).into()),
        ("American", "csv", |rows| text(rows, ",", american).replace("\r\n", ",,\r\n").into()),
        ("Unicode text", "txt", |rows| {
            text(rows, "\t", str::to_owned).encode_utf16().flat_map(u16::to_le_bytes).collect()
        }),
        ("pandas", "csv", |rows| text(rows, ",", pandas).into()),
        ("typed", "csv", typed),
        ("workbook", "xlsx", workbook),
    ];
    let faults = ways.into_iter().filter_map(|(name, ending, save)| match saved(ending, save) {
        Ok(system) => (system != clean).then(|| format!("{name}: another system, with {:?}", system.warnings())),
        Err(error) => Some(format!("{name}: {error}")),
    });
    assert_eq!(Vec::from_iter(faults), [""; 0]);
}
