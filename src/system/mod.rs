//! A fleet, its outages and its rules: valid by construction, with no I/O.

mod aside;
mod builder;
mod calendar;
mod caps;
mod chosen;
mod edit;
mod fleet;
mod grid;
pub(crate) mod limits;
mod order;
mod origin;
mod outage_request;
mod overrun;
mod ratings;
pub(crate) mod reading;
mod remarks;
mod replan;
mod requests;
mod rules;
mod scenario;
mod stores;
mod tolerance;
mod validate;
mod weekdays;

pub(crate) use aside::{Aside, LEFT_OUT};
pub use builder::SystemBuilder;
pub(crate) use calendar::Calendar;
pub use calendar::{Period, PeriodLength};
pub(crate) use caps::Cap;
pub use caps::{CapOf, CapPer, CapRequest};
pub(crate) use edit::Origins;
pub use fleet::{Outage, Unit};
pub(crate) use grid::{Area, AreaSet, Basis, Flow, Grid, LOST_LOAD_COST, Load, Tie};
pub use grid::{AreaDemand, LoadSeries};
pub(crate) use order::{Order, Turn, Turns};
pub(crate) use origin::{Input, Origin};
pub use outage_request::OutageRequest;
pub(crate) use overrun::{Delay, Overrun};
pub(crate) use ratings::{Depth, Rating, Ratings};
pub(crate) use remarks::Remarks;
pub use replan::Plan;
pub(crate) use replan::{Planned, Replan};
pub(crate) use requests::{Held, Pinned, Tier};
pub(crate) use rules::{Blackout, CREW, Companion, Exclusion, Precedence, Resource, Together};
pub use scenario::{Scenario, Windows};
pub(crate) use stores::{FIRM_HOURS, Store, Stores};
pub(crate) use tolerance::Tolerance;
pub(crate) use weekdays::Weekdays;

/// A validated fleet with its demand and rules. Read one with [`read`](crate::read), or start from [`System::builder`].
#[derive(Debug, Clone, PartialEq)]
pub struct System {
    pub(crate) name: String,
    pub(crate) calendar: Calendar,
    pub(crate) safety_margin: f64,
    /// MW by period. Its length is the horizon.
    pub(crate) demand: Vec<f64>,
    /// MW by period that must be in service on top of the demand and its margin.
    pub(crate) reserve: Vec<f64>,
    /// MW by period of firm supply from outside.
    pub(crate) imports: Vec<f64>,
    pub(crate) price: Option<Vec<f64>>,
    pub(crate) load: Option<Load>,
    pub(crate) grid: Grid,
    /// Of a MWh.
    pub(crate) lost_load_cost: f64,
    /// After them come the ties that outages or rules name, each as a unit of no capacity.
    pub(crate) units: Vec<Unit>,
    /// As planning counts them. Those of stores follow from the load.
    pub(crate) ratings: Ratings,
    pub(crate) stores: Stores,
    /// Grouped by unit, in the units' order, and then by number.
    pub(crate) outages: Vec<Outage>,
    /// The crew is always there, at [`CREW`].
    pub(crate) resources: Vec<Resource>,
    pub(crate) exclusions: Vec<Exclusion>,
    pub(crate) precedences: Vec<Precedence>,
    pub(crate) together: Vec<Together>,
    pub(crate) blackouts: Vec<Blackout>,
    pub(crate) caps: Vec<Cap>,
    /// For the outages that have none of their own.
    pub(crate) start_days: Option<Weekdays>,
    /// The chance, below 1, with which each outage ends within its buffer.
    pub(crate) confidence: Option<f64>,
    pub(crate) has_demand_rule: bool,
    /// Whether a rule may stay broken where the load and the outages that cannot move break it by themselves.
    pub(crate) tolerate: bool,
    /// Whether outages may run on past the horizon.
    pub(crate) open_end: bool,
    /// The name of the objective for a user who names none.
    pub(crate) objective: Option<String>,
    pub(crate) replan: Option<Replan>,
    pub(crate) held: Held,
    /// The changes already made to the figures above, kept for reports.
    pub(crate) scenario: Scenario,
    pub(crate) remarks: std::sync::Arc<Remarks>,
}

impl System {
    /// Starts a system with this demand in MW, one figure for each period of the horizon.
    /// With no figures, the demand is that of the [areas](SystemBuilder::area_demand), or else follows from the
    /// [load](SystemBuilder::load_series).
    pub fn builder(name: impl Into<String>, demand_mw: impl IntoIterator<Item = f64>) -> SystemBuilder {
        SystemBuilder::new(name.into(), demand_mw.into_iter().collect())
    }

    /// The system's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of periods.
    pub fn horizon(&self) -> usize {
        self.demand.len()
    }

    /// The demand in MW of each period, without the safety margin.
    pub fn demand(&self) -> &[f64] {
        &self.demand
    }

    /// The units, in the order given, and then any [ties](Unit::is_tie) that outages or rules name.
    pub fn units(&self) -> &[Unit] {
        &self.units
    }

    /// The outages, unit by unit. A [`Schedule`](crate::Schedule) lists its starts in this order.
    pub fn outages(&self) -> &[Outage] {
        &self.outages
    }

    /// The position in [`outages`](Self::outages) of a unit's outage; `number` counts from 1.
    pub fn find_outage(&self, unit: &str, number: usize) -> Option<usize> {
        self.outages.iter().position(|o| o.number == number && self.units[o.unit].name == unit)
    }

    /// The capacity in MW of all units together, before any rating.
    pub fn capacity(&self) -> f64 {
        self.units.iter().map(|unit| unit.capacity_mw).sum()
    }

    /// The capacity that must be in service in the period at this index: demand, margin and reserve,
    /// less renewables, stores and imports.
    pub(crate) fn required(&self, index: usize) -> f64 {
        self.need(index) + self.reserve[index] - self.imports[index]
    }

    pub(crate) fn unit_of(&self, outage: usize) -> &Unit {
        &self.units[self.outages[outage].unit]
    }

    /// The positions of a unit's outages.
    pub(crate) fn outages_of(&self, unit: usize) -> std::ops::Range<usize> {
        self.outages.partition_point(|o| o.unit < unit)..self.outages.partition_point(|o| o.unit <= unit)
    }

    /// The unit's name, with `#2` and so on where it has several outages.
    pub(crate) fn label(&self, outage: usize) -> String {
        let Outage { unit, number, .. } = self.outages[outage];
        match self.outages_of(unit).len() {
            1 if number == 1 => self.units[unit].name.clone(),
            _ => format!("{}#{number}", self.units[unit].name),
        }
    }

    /// How many of the units are no ties. They come first.
    pub(crate) fn plants(&self) -> usize {
        self.units.partition_point(|unit| !unit.is_tie())
    }

    /// Whether a rule's list of units, in order, holds this one. With no list, it holds every unit and no tie.
    pub(crate) fn is_among(&self, units: &Option<Vec<usize>>, unit: usize) -> bool {
        units.as_ref().map_or(!self.units[unit].is_tie(), |units| units.binary_search(&unit).is_ok())
    }

    /// An outage in a sentence: "unit A#2", "tie Link", or "outage Survey of unit A" where it has a name of its own.
    pub(crate) fn title(&self, outage: usize) -> String {
        let (unit, own) = (self.unit_of(outage), &self.outages[outage]);
        let kind = if unit.is_tie() { "tie" } else { "unit" };
        match &own.name {
            Some(name) => format!("outage {name} of {kind} {}", unit.name),
            None => format!("{kind} {}", self.label(outage)),
        }
    }

    /// The same where the unit cannot stand for it: "the outage of unit A#2".
    pub(crate) fn outage_title(&self, outage: usize) -> String {
        format!("{}{}", if self.outages[outage].name.is_some() { "" } else { "the outage of " }, self.title(outage))
    }
}

/// The known name that a misspelt one most likely stands for.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let short = |text: &str| text.chars().take(60).collect::<String>().to_lowercase();
    let name = short(name);
    let distances = known.into_iter().map(|other| (strsim::osa_distance(&name, &short(other)), other));
    let (distance, other) = distances.min_by_key(|&(distance, _)| distance)?;
    (distance <= name.chars().count().div_ceil(2)).then_some(other)
}
