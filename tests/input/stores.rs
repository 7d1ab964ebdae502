//! The columns of stores, in the ways that people write them.

use overhaul::{PeriodLength, System, Unit};

use crate::{Folder, assert_only, assert_says, figures, warnings};

const SETTINGS: &str = "name = \"Stores\"\nstart_date = 2027-01-04\n";
const LOAD: &str = "period,load_mw\n1,40\n1,100\n2,30\n2,90\n";

fn folder(units: &str) -> Folder {
    Folder::of(&[("system.toml", SETTINGS), ("load.csv", LOAD), ("units.csv", units)])
}

#[test]
fn energy_and_repair_times_are_read_in_any_of_their_units() {
    let battery = Unit::new("B", 20.0).energy_mwh(80.0).efficiency(0.85).charge_mw(10.0);
    let built = System::builder("Stores", []).start_date("2027-01-04".parse().unwrap()).period(PeriodLength::Week);
    let built = built.load([vec![40.0, 100.0], vec![30.0, 90.0]]).unit(Unit::new("A", 120.0).repair_hours(36.0));
    let built = built.unit(battery).build().unwrap();
    for (headings, repair, store) in [
        ("repair_hours,energy_mwh,efficiency,charge_mw", "36", "80,0.85,10"),
        ("MTTR (days),Energy (GWh),Round-trip efficiency (%),Charge (kW)", "1.5", "0.08,85,10000"),
        ("Repair time (h),energy_hours,efficiency,Pumping (MW)", "36", "4,85%,10"),
        ("repair_hours,Storage (h),efficiency,charge_mw", "1.5 days", "80 MWh,0.85,10"),
        ("repair_hours,energy_mwh,efficiency,charge_mw", "36 h", "4 h,0.85,10"),
    ] {
        let read = folder(&format!("unit,capacity_mw,{headings}\nA,120,{repair},,,\nB,20,,{store}\n")).read().unwrap();
        assert_eq!((read.units(), read.warnings()), (built.units(), &[][..]), "{headings}");
    }
}

#[test]
fn an_inflow_by_date_counts_at_the_mean_of_a_periods_days() {
    let dam = folder("unit,capacity_mw,energy_mwh,inflow_mw\nA,120,,\nDam,50,9000,3\n")
        .with("ratings.csv", "units,from,to,inflow_mw,capacity_mw\nDam,2027-01-04,2027-01-05,17,\nDam,2,2,30,45\n");
    // It gives a week's inflow in half of the week, as far as its rating allows.
    let read = dam.inspect();
    assert_eq!(Vec::from_iter(figures(&read, "periods", "levelled_peak_mw").iter().map(|mw| mw.round())), [86.0, 45.0]);
    assert_eq!(read["units"][1]["charge_mw"], 0.0);

    let plant = dam.with("ratings.csv", "units,from,to,inflow_mw\nA,1,1,5\n");
    assert_only(&plant.problems(), ("ratings.csv", 2, "inflow_mw"), "no store");
}

#[test]
fn an_impossible_figure_is_refused_at_its_cell() {
    for (cells, column, cause) in [
        ("0,,,,", "energy_mwh", "holds nothing"),
        ("-5,,,,", "energy_mwh", "negative"),
        ("80 MW,,,,", "energy_mwh", "MWh"),
        ("lots,10,0.9,,", "energy_mwh", "number"),
        ("80,-1,,,", "charge_mw", "negative"),
        ("80,,85,,", "efficiency", "85%"),
        ("80,,0,,", "efficiency", "from 1% to 100%"),
        (",,,7,", "inflow_mw", "only a store"),
        (",10,,,", "charge_mw", "only a store"),
        ("80,,,,0", "repair_hours", "above 0"),
    ] {
        let header = "unit,capacity_mw,forced_outage_rate,energy_mwh,charge_mw,efficiency,inflow_mw,repair_hours";
        let folder = folder(&format!("{header}\nA,120,0.1,,0,,0,9\nB,20,0.1,{cells}\n"));
        assert_only(&folder.problems(), ("units.csv", 3, column), cause);
    }
}

#[test]
fn a_years_output_and_a_thermal_efficiency_make_no_store() {
    let register = folder("unit,capacity_mw,Energy (GWh),Efficiency\nA,120,700,0.38\nB,20,30,0.31\n");
    assert!(register.read().unwrap().units().iter().all(|unit| !unit.is_store() && unit.efficiency.is_none()));
    assert_says(&warnings(&register.inspect()), &["every unit a store", "Efficiency"]);

    let mixed = folder("unit,capacity_mw,energy_mwh,efficiency\nA,120,,0.38\nB,20,80,0.9\n");
    assert_eq!(Vec::from_iter(mixed.read().unwrap().units().iter().map(|unit| unit.efficiency)), [None, Some(0.9)]);
    assert_says(&warnings(&mixed.inspect()), &["is no store"]);
}

#[test]
fn a_store_with_no_load_or_nothing_to_fill_it_gets_a_warning() {
    let peaks = Folder::new().with("units.csv", "unit,capacity_mw,energy_mwh\nA,3000,\nB,200,400\n").inspect();
    assert_eq!(figures(&peaks, "periods", "capacity_mw")[0], 3100.0);
    assert_says(&warnings(&peaks), &["for 4 hours"]);
    let dry = folder("unit,capacity_mw,energy_mwh,charge_mw\nA,120,,\nB,20,80,0\n");
    assert_says(&warnings(&dry.inspect()), &["store B can neither charge"]);
}

#[test]
fn a_battery_counts_as_firm_with_a_warning_unless_it_has_its_energy() {
    let with = |kind: &str, energy: &str| {
        warnings(
            &folder(&format!("unit,capacity_mw,technology,energy_mwh\nA,120,Coal,\nB,20,{kind},{energy}\n")).inspect(),
        )
    };
    for kind in ["Battery", "Pumped storage"] {
        assert_says(&with(kind, ""), &["firm", "energy_mwh"]);
        assert!(!with(kind, "80").contains("firm"), "{}", with(kind, "80"));
    }
}
