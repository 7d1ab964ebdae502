//! Plays one year, on plain numbers.
//!
//! Nearly every hour is safe, so the year is cut into blocks of a day or so. A block is passed over if the stores are
//! full, and each area's peak in it could be served with every unit down that is down at any time in it. Only the other
//! blocks are played slice by slice.

mod failures;
mod ledger;
mod network;
mod stores;
mod supply;
mod timeline;

pub(super) use failures::{Chain, Rng, uniform};
pub(super) use ledger::{Accounts, DAY, EUE, EVENTS, LOLD, LOLH, Ledger, Loss};
pub(super) use stores::Store;
pub(super) use supply::{Asset, Supply};
pub(super) use timeline::{Timeline, Weather};

use std::array::from_fn;

use crate::system::limits::MAX_AREAS;

use failures::Failures;
use ledger::Shortfall;
use network::{DUST, Network, Ties};
use stores::Stores;
use timeline::{BLOCK, Block, Moment};

/// What all plans have in common.
#[derive(Debug)]
pub(super) struct Grid {
    pub areas: usize,
    pub timeline: Timeline,
    pub weather: Vec<Weather>,
    /// The units come first.
    pub assets: Vec<Asset>,
    /// By unit.
    pub chains: Vec<Chain>,
    pub stores: Vec<Store>,
}

impl Grid {
    pub fn accounts(&self) -> Accounts {
        Accounts { areas: self.areas, periods: self.timeline.periods() }
    }

    /// The loops over areas are much faster where the compiler knows their length.
    pub fn player(&self) -> Box<dyn Player + '_> {
        match self.areas {
            1 => Box::new(Year::<1>::new(self)),
            2 => Box::new(Year::<2>::new(self)),
            3 => Box::new(Year::<3>::new(self)),
            4..=6 => Box::new(Year::<6>::new(self)),
            _ => Box::new(Year::<MAX_AREAS>::new(self)),
        }
    }
}

pub(super) trait Player {
    /// Draws the forced outages of the year with this number.
    fn draw(&mut self, number: u64, rng: &mut Rng);

    /// Plays the year that was drawn, with this in service.
    fn play(&mut self, supply: &Supply, ledger: &mut Ledger);
}

/// From a slice on, an area has more MW down.
#[derive(Clone, Copy)]
struct Change {
    mw: f64,
    slice: u32,
    area: u32,
    /// The position of another change in the same block.
    next: u32,
}

const NONE: u32 = u32::MAX;

/// What changes within a block.
#[derive(Clone, Copy)]
struct Changes<const N: usize> {
    /// By area, the MW that fail.
    failed: [f64; N],
    /// The same less those that are repaired.
    net: [f64; N],
    first: u32,
}

struct Year<'a, const N: usize> {
    grid: &'a Grid,
    weather: &'a Weather,
    /// How many years of this weather came before.
    round: usize,
    failures: Failures,
    changes: Vec<Change>,
    /// By block, and one more for the horizon's end.
    blocks: Vec<Changes<N>>,
    stores: Stores<'a>,
}

impl<const N: usize> Player for Year<'_, N> {
    fn draw(&mut self, number: u64, rng: &mut Rng) {
        let (grid, kinds) = (self.grid, self.grid.weather.len() as u64);
        (self.weather, self.round) = (&grid.weather[(number % kinds) as usize], (number / kinds) as usize);
        self.failures.draw(&grid.chains, grid.timeline.hours(), rng);
    }

    fn play(&mut self, supply: &Supply, ledger: &mut Ledger) {
        let (grid, areas) = (self.grid, self.areas());
        self.sort_changes(supply);
        self.stores.fill();
        let (mut down, mut b) = ([0.0; N], 0);
        for blocks in grid.timeline.blocks.chunk_by(|a, b| a.period == b.period) {
            let in_service = supply.in_period(blocks[0].period);
            let (plant, idle) = (self.by_area(in_service.plant, 0), Ties::<N>::new(areas, in_service.ties));
            for block in blocks {
                let (Changes { failed, net, .. }, peaks) = (self.blocks[b], self.by_area(&self.weather.peaks, b));
                let least: [f64; N] = from_fn(|area| plant[area] - down[area] - failed[area] - peaks[area]);
                let is_safe = idle.can_serve(least);
                if !is_safe || !self.stores.are_full && self.stores.would_charge(in_service.stores) {
                    let up = from_fn(|area| plant[area] - down[area]);
                    self.play_block(b, up, &idle, in_service.stores, is_safe, ledger);
                } else if !self.stores.are_full {
                    self.stores.take_inflow(block.period, block.hours * block.slices.len() as f64);
                }
                (down, b) = (from_fn(|area| down[area] + net[area]), b + 1);
            }
        }
    }
}

impl<'a, const N: usize> Year<'a, N> {
    const UNCHANGED: Changes<N> = Changes { failed: [0.0; N], net: [0.0; N], first: NONE };

    fn new(grid: &'a Grid) -> Self {
        Self {
            grid,
            weather: &grid.weather[0],
            round: 0,
            failures: Failures::default(),
            changes: Vec::new(),
            blocks: vec![Self::UNCHANGED; grid.timeline.blocks.len() + 1],
            stores: Stores::new(&grid.stores),
        }
    }

    #[inline(always)]
    fn areas(&self) -> usize {
        if N <= 3 { N } else { self.grid.areas }
    }

    /// One row of a table that has a figure for each area.
    #[inline(always)]
    fn by_area(&self, table: &[f64], row: usize) -> [f64; N] {
        let row = &table[row * self.areas()..][..self.areas()];
        from_fn(|area| row.get(area).copied().unwrap_or(0.0))
    }

    /// Turns the forced outages of plant into changes by block. Each takes what the plan has left of its unit.
    fn sort_changes(&mut self, supply: &Supply) {
        let (timeline, changes, blocks) = (&self.grid.timeline, &mut self.changes, &mut self.blocks);
        changes.clear();
        blocks.fill(Self::UNCHANGED);
        let period_hours = timeline.period_hours as u32;
        for (unit, asset) in self.grid.assets.iter().enumerate() {
            let (&Asset::Plant { area }, by_period) = (asset, supply.of(unit)) else { continue };
            let mut change = |hour: u32, mw: f64| {
                let Moment { slice, block } = timeline.moments[hour as usize];
                let block = &mut blocks[block as usize];
                block.failed[area] += mw.max(0.0);
                block.net[area] += mw;
                let next = std::mem::replace(&mut block.first, changes.len() as u32);
                changes.push(Change { mw, slice, area: area as u32, next });
            };
            for hours in self.failures.of(unit) {
                let mut period = hours.start / period_hours;
                let mut mw = by_period[period as usize];
                change(hours.start, mw);
                while (period + 1) * period_hours < hours.end {
                    period += 1;
                    let before = std::mem::replace(&mut mw, by_period[period as usize]);
                    if mw != before {
                        change(period * period_hours, mw - before);
                    }
                }
                change(hours.end, -mw);
            }
        }
    }

    /// `up` is the plant of each area that is up as the block begins, and `power` the MW of each store.
    fn play_block(
        &mut self,
        b: usize,
        mut up: [f64; N],
        idle: &Ties<N>,
        power: &[f64],
        is_safe: bool,
        ledger: &mut Ledger,
    ) {
        let grid = self.grid;
        let Block { period, ref slices, hours } = grid.timeline.blocks[b];
        let (mut steps, mut next) = ([[0.0; N]; BLOCK], self.blocks[b].first);
        while let Some(change) = self.changes.get(next as usize) {
            steps[change.slice as usize - slices.start][change.area as usize] += change.mw;
            next = change.next;
        }
        for (slice, step) in slices.clone().zip(steps) {
            if is_safe && self.stores.are_full {
                return;
            }
            up = from_fn(|area| up[area] - step[area]);
            let net = self.by_area(&self.weather.net, slice);
            let spare = from_fn(|area| up[area] - net[area]);
            if self.stores.are_full && idle.can_serve(spare) {
                continue;
            }
            // Areas take turns to be helped first, so that their order in the files does not share out the loss.
            let mut network = idle.serving(spare, slice + self.round);
            if !self.stores.are_full {
                self.stores.take_inflow(period, hours);
            }
            if !self.stores.are_full || network.is_short() {
                let first_slice = |hour: u32| grid.timeline.moments[hour as usize].slice as usize;
                let is_down = |store: usize| {
                    let own = self.failures.of(grid.stores[store].unit);
                    let next = own.get(own.partition_point(|hours| first_slice(hours.end) <= slice));
                    next.is_some_and(|hours| first_slice(hours.start) <= slice)
                };
                self.stores.run(&mut network, hours, |store| if is_down(store) { 0.0 } else { power[store] });
            }
            if network.is_short() {
                self.note(&network, Shortfall { period, slice, hours: grid.timeline.span(period, slice) }, ledger);
            }
        }
    }

    fn note(&self, network: &Network<N>, when: Shortfall, ledger: &mut Ledger) {
        let unserved = network.spare.map(|mw| if mw < -DUST { -mw } else { 0.0 });
        ledger.lose(&when, unserved.iter().sum());
        if N > 1 {
            let short = network.short_areas();
            (0..N).filter(|&area| short[area]).for_each(|area| ledger.lose_in(area, &when, unserved[area]));
        }
    }
}
