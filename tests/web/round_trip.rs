//! Whatever a system holds, its workbook reads back the same. The systems are drawn as files, each part by the toss of a coin.

use std::fs;

use overhaul::System;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use crate::server::Server;

const SYSTEMS: u64 = 60;
const HORIZON: usize = 9;
const UNITS: [&str; 5] = ["Ash 1", "007", "Weir; upper", "Süd, neu", "Peaker"];
const AREAS: [&str; 3] = ["North", "2", "South"];

/// A column's heading, and a cell for each row.
type Column = (&'static str, Vec<String>);

struct Draw {
    rng: Xoshiro256PlusPlus,
    files: Vec<(String, String)>,
}

fn cells(texts: &[&str]) -> Vec<String> {
    texts.iter().map(ToString::to_string).collect()
}

impl Draw {
    fn coin(&mut self) -> bool {
        self.rng.random()
    }

    fn figures(&mut self, rows: usize, least: f64, most: f64) -> Vec<String> {
        (0..rows).map(|_| self.rng.random_range(least..most).to_string()).collect()
    }

    /// A table with all the columns that it `needs`, and some groups of the others.
    fn table(&mut self, name: &str, needs: Vec<Column>, others: Vec<Vec<Column>>) {
        let columns: Vec<_> = needs.into_iter().chain(others.into_iter().filter(|_| self.coin()).flatten()).collect();
        let line = |cell: &dyn Fn(&Column) -> &str| {
            Vec::from_iter(columns.iter().map(|of| format!("\"{}\"", cell(of)))).join(",")
        };
        let rows = (0..columns[0].1.len()).map(|row| line(&|column| &column.1[row]));
        self.files.push((
            format!("{name}.csv"),
            Vec::from_iter([line(&|column| column.0)].into_iter().chain(rows)).join("\n"),
        ));
    }

    fn perhaps(&mut self, name: &str, text: &str) {
        if self.coin() {
            self.files.push((format!("{name}.csv"), text.into()));
        }
    }

    fn fleet(&mut self, has_areas: bool) {
        let mut needs = vec![("unit", cells(&UNITS)), ("capacity_mw", self.figures(5, 100.0, 300.0))];
        needs.extend(has_areas.then(|| ("area", cells(&["South", "North", "2", "North", "South"]))));
        let others = vec![
            vec![("failure_rate", self.figures(5, 0.0, 0.2)), ("age", self.figures(5, 0.0, 50.0))],
            vec![("weibull_shape", self.figures(5, 1.0, 3.0)), ("weibull_scale", self.figures(5, 20.0, 90.0))],
            vec![("forced_outage_rate", self.figures(5, 0.0, 0.2))],
            vec![("marginal_cost", self.figures(5, 0.0, 90.0))],
            vec![("in_service_from", cells(&["", "", "2", "", "3"])), ("retires", cells(&["", "8", "", "", "7"]))],
            vec![("repair_hours", self.figures(5, 1.0, 90.0))],
            vec![
                ("energy_mwh", cells(&["", "9000", "20000.5", "", "700"])),
                ("charge_mw", cells(&["", "35", "", "", ""])),
                ("efficiency", cells(&["", "0.83", "", "", "0.9"])),
                ("inflow_mw", cells(&["", "", "12.5", "", ""])),
            ],
            vec![("Owner", cells(&["A", "B", "", "C", "D"]))],
        ];
        self.table("units", needs, others);
        let needs = vec![
            ("unit", cells(&[UNITS[0], UNITS[0], UNITS[1], UNITS[2], UNITS[3], UNITS[3]])),
            ("name", cells(&["Boiler", "=Turbine", "Major", "Gates", "Survey", "Mill fault"])),
            ("start", cells(&["1", "", "", "", "", "7"])),
            ("duration", cells(&["2", "2", "3", "1", "1", "2"])),
            ("lost_mw", cells(&["", "", "", "40", "", "30"])),
        ];
        let others = vec![
            vec![("earliest", cells(&["", "4", "2", "3", "", ""])), ("latest", cells(&["", "7", "5", "3", "5", ""]))],
            vec![("crew", cells(&["3", "6 4", "5", "", "2.5", ""]))],
            vec![("available_mw", cells(&["", "", "50", "", "", ""]))],
            vec![("min_spacing", cells(&["", "2", "", "", "", ""]))],
            vec![
                ("preferred_start", cells(&["", "5", "3", "3", "", ""])),
                ("priority", cells(&["", "2", "0.5", "", "", ""])),
            ],
            vec![("standing_start", cells(&["1", "6", "2", "", "4", ""]))],
            vec![("optional", cells(&["", "", "", "yes", "", "yes"])), ("minor", cells(&["", "", "yes", "", "", ""]))],
            vec![
                ("overrun_chance", cells(&["0.3", "1", "", "", "7%", ""])),
                ("overrun", cells(&["1.5", "7%", "", "", "110%", ""])),
            ],
        ];
        self.table("outages", needs, others);
        if self.files.iter().any(|(_, text)| text.contains("energy_mwh")) {
            self.perhaps("ratings", "units,from,to,inflow_mw,share\n007,2,4,7.1,\n\"Weir; upper\",4,9,0,0.5\n");
        }
        self.perhaps("ratings", "units,from,to,share\nAsh 1,5,9,0.9\n007,4,4,0\n,1,2,1.05\n");
        self.perhaps("ratings", "units,from,to,capacity_mw\nAsh 1,8,9,0\nPeaker,1,9,0\n");
        self.perhaps("exclusions", "group,limit,units\n1,1,\"Weir; upper\n007\"\nRiver,2,\"Süd, neu; Ash 1\"\n");
        self.perhaps("precedence", "before,after,min_gap,max_gap\nSurvey,Ash 1#2,1,4\nBoiler,Gates,,\n");
        self.perhaps("together", "group,outages\nBlock,Major\nBlock,Gates\nOther,Survey\n");
        self.perhaps("blackouts", "units,from,to\n,9,9\nWeir; upper,6,7\n");
        self.perhaps("blackouts", "units,from,to,applies_to\n,9,9,starts\n007,1,1,\n");
        self.perhaps("caps", "cap,units,from,to,of,per,limit\n1,,,,starts,all,9\nOwner,007; Ash 1,2,8,mw,,412.5\n");
    }

    /// Peaks, a load or both, each for the whole system or for these areas.
    fn periods(&mut self, areas: &[&str]) {
        let (has_load, by_area) = (self.coin(), !areas.is_empty() && self.coin());
        let keyed = |areas: &[&str], years: &[&str], slices: usize| {
            let [mut periods, mut places, mut weathers] = [const { Vec::new() }; 3];
            for row in 0..areas.len().max(1) * years.len().max(1) * HORIZON * slices {
                let series = row / (HORIZON * slices);
                periods.push((row / slices % HORIZON + 1).to_string());
                places.extend(areas.get(series / years.len().max(1)).map(ToString::to_string));
                weathers.extend(years.get(series % years.len().max(1)).map(ToString::to_string));
            }
            let keys = [("period", periods), ("area", places), ("weather_year", weathers)];
            Vec::from_iter(keys.into_iter().filter(|(_, cells)| !cells.is_empty()))
        };
        if has_load {
            let years: &[&str] = if self.coin() { &["2019", "dry"] } else { &[] };
            let mut needs = keyed(if by_area || self.coin() { areas } else { &[] }, years, 3);
            let rows = needs[0].1.len();
            needs.push(("load_mw", self.figures(rows, 50.0, 150.0)));
            let mut others =
                ["renewable_wind", "renewable_sun"].map(|name| vec![(name, self.figures(rows, 0.0, 80.0))]);
            // The first area has no sun.
            let dark = needs.iter().find(|column| column.0 == "area").map_or(0, |_| rows / areas.len());
            others[1][0].1[..dark].fill(String::new());
            self.table("load", needs, others.into());
        }
        let mut needs = keyed(if by_area { areas } else { &[] }, &[], 1);
        let rows = needs[0].1.len();
        needs.extend((!has_load || self.coin()).then(|| ("demand_mw", self.figures(rows, 100.0, 200.0))));
        let mut shared =
            |name| vec![(name, self.figures(HORIZON, 10.0, 40.0).into_iter().cycle().take(rows).collect())];
        let mut others = Vec::from(["price", "crew", "limit_crane"].map(&mut shared));
        // Imports must be by area where the load is.
        let names = &["reserve_mw", "imports_mw"][..if by_area || areas.is_empty() { 2 } else { 1 }];
        others.extend(names.iter().map(|&name| vec![(name, self.figures(rows, 0.0, 20.0))]));
        self.table("demand", needs, others);
        if self.files.last().is_some_and(|(_, text)| {
            ["\"period\"\n", "\"period\",\"area\"\n"].iter().any(|keys| text.starts_with(keys))
        }) {
            self.files.pop();
        }
    }

    fn system(seed: u64) -> Vec<(String, String)> {
        let mut draw = Self { rng: Xoshiro256PlusPlus::seed_from_u64(seed), files: Vec::new() };
        let areas = &AREAS[..[0, 2, 3][seed as usize % 3]];
        draw.fleet(!areas.is_empty());
        draw.periods(areas);
        let is_by_area = draw.files.iter().filter(|(_, text)| text.contains("\"area\"")).count() > 1;
        // Of two areas with load, South is neither, and only a tie makes it one.
        if is_by_area && (areas.len() == 2 || draw.coin()) {
            let ties = "from,to,capacity_mw,reverse_mw\nSouth,North,80,\n2,North,50.5,0\nNorth,2,10,20\n";
            draw.files.push(("ties.csv".into(), ties.into()));
        }
        let settings = [
            "period = \"day\"",
            "start_date = 2027-01-04",
            "safety_margin = \"7%\"",
            "reserve_mw = 12.5",
            if areas.is_empty() { "imports_mw = 20" } else { "" },
            "crew = 14",
            "lost_load_cost = 3000",
            "currency = \"€\"",
            "now = 3",
            "objective = \"reserve\"\nconfidence = 0.9\nturnaround_crew = 1",
            "tolerate = true\nopen_end = true",
        ];
        let chosen = Vec::from_iter(settings.into_iter().filter(|_| draw.coin())).join("\n");
        draw.files.push(("system.toml".into(), format!("name = \"{seed}\"\n{chosen}")));
        draw.files.dedup_by(|a, b| a.0 == b.0);
        draw.files
    }
}

/// The system in the workbook that the page gives, unless the page doubts it.
fn download(server: &Server, id: &Value) -> Result<System, String> {
    let (answer, folder) =
        (server.get(&format!("systems/{id}/files/system.xlsx")).is(200), tempfile::tempdir().unwrap());
    fs::write(folder.path().join("system.xlsx"), &answer.body).unwrap();
    let read = overhaul::read(folder.path().join("system.xlsx")).map_err(|error| error.to_string())?;
    if answer.head.contains("overhaul-warning") { Err("the page doubts its workbook".into()) } else { Ok(read) }
}

fn reads_back(server: &Server, files: &[(String, String)]) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let system = overhaul::read(folder.path()).map_err(|error| format!("as drawn, {error}"))?;
    let opened = server.upload(&Vec::from_iter(files.iter().map(|(name, text)| (&**name, text.as_bytes()))));
    let id = &opened.is(201).json()["id"];
    if download(server, id)? != system {
        return Err("another system is read".into());
    }
    let edit = json!({ "add_outage": { "unit": UNITS[1], "form": { "duration": "1", "name": "New" } } });
    server.post(&format!("systems/{id}/edits"), json!({ "edit": edit })).is(200);
    let edited = download(server, id).map_err(|fault| format!("after an edit, {fault}"))?;
    assert_eq!(edited.outages().len(), system.outages().len() + 1);
    Ok(())
}

#[test]
fn a_coordinators_system_reads_back_with_its_history_and_the_outages_of_its_ties() {
    let outages = "unit,name,duration,earliest,latest,standing_start,start_days,crew\n\
        007,Over,2,2026-12-01,2026-12-09,2026-12-03,,\nAsh 1,Begun,4,2026-12-28,2027-01-03,2027-01-02,,1 2 3 4\n\
        Ash 1,Later,2,2027-03-01,,,,\nLink,Wires,5,8,9,,Mon Tue,\n";
    let demand = String::from_iter((1..=HORIZON).map(|day| format!("{day},North,10\n{day},South,10\n")));
    let files = [
        (
            "system.toml",
            "name = \"Desk\"\nperiod = \"day\"\nstart_date = 2027-01-04\nopen_end = true\nsafety_margin = \"none\"\nstart_days = \"Mon-Fri\"",
        ),
        ("units.csv", "unit,capacity_mw,area\nAsh 1,100,North\n007,100,South\n"),
        ("demand.csv", &format!("period,area,demand_mw\n{demand}")),
        ("ties.csv", "name,from,to,capacity_mw\nLink,North,South,50\n"),
        ("outages.csv", outages),
    ];
    reads_back(&Server::start(&[]), &files.map(|(name, text)| (name.into(), text.into()))).unwrap();
}

#[test]
fn every_drawn_system_reads_back_the_same_before_and_after_an_edit() {
    let server = Server::start(&[]);
    let fault = |seed| Some(format!("seed {seed}: {}", reads_back(&server, &Draw::system(seed)).err()?));
    let faults = Vec::from_iter((0..SYSTEMS).filter_map(fault));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
