//! Outages that run together, added and taken away one at a time, with the periods in which they can.

use crate::objective::period::Series;
use crate::problem::{FORBIDDEN, Job, Need, Problem};
use crate::search::graph::classes::Classes;

use super::periods::{Periods, Room};

/// An outage of a shape, with some of its periods done.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Running {
    pub shape: u16,
    pub done: u16,
}

/// Each a room, and the whole amounts taken from it in each period of the outage.
type Needs = Vec<(usize, Vec<f64>)>;

struct Shape {
    duration: usize,
    needs: Needs,
    starts: Periods,
}

pub(super) struct Stack {
    shapes: Vec<Shape>,
    /// Each limit in each of its seasons, then one for each shape: no more of it can run than it has jobs.
    rooms: Vec<Room>,
    /// By limit and periods ahead.
    used: Vec<Vec<f64>>,
    pub running: Vec<Running>,
    /// For each depth from 0, the periods in which the outages up to it can run together, to their ends.
    periods: Vec<u64>,
    words: usize,
}

/// Adds a limit's rooms, and what the job of each shape takes from them.
///
/// A stack stands for all periods at once, so its needs cannot depend on the calendar. A limit whose needs do is split
/// into a room for each season, which has that season's needs and is infinite in the others.
fn add_limit(problem: &Problem, l: usize, jobs: &[&Job], rooms: &mut Vec<Room>, needs_by_shape: &mut [Needs]) {
    let limit = &problem.limits[l];
    let need_of = |job: &&'_ Job| job.uses.iter().find(|used| used.limit == l).map(|used| used.need.clone());
    let needs: Vec<_> = jobs.iter().map(need_of).collect();
    let series =
        needs.iter().filter_map(|need| if let Some(Need::ByPeriod(series)) = need { Some(series) } else { None });
    let (seasons, mut next) = (Series::seasons(problem.horizon, series), 0);
    for (first, &season) in seasons.iter().enumerate() {
        if season < next {
            continue;
        }
        next += 1;
        let room = |p: usize| if seasons[p] == season { limit.whole(limit.room[p]) } else { f64::INFINITY };
        let room: Vec<_> = (0..problem.horizon).map(room).collect();
        if room.iter().all(|room| room.is_infinite()) {
            continue;
        }
        for (shape, need) in needs.iter().enumerate().filter_map(|(shape, need)| Some((shape, need.as_ref()?))) {
            let at = |step: usize| if need.depends_on_start() { need.at(0, step) } else { need.at(first, first) };
            needs_by_shape[shape]
                .push((rooms.len(), (0..jobs[shape].duration).map(|step| limit.whole(at(step))).collect()));
        }
        rooms.push(Room::new(&room));
    }
}

impl Stack {
    pub fn new(problem: &Problem, classes: &Classes) -> Self {
        let horizon = problem.horizon;
        let jobs: Vec<_> = classes.shapes.iter().map(|members| &problem.jobs[members[0]]).collect();
        let (mut rooms, mut needs_by_shape) = (Vec::new(), vec![Vec::new(); jobs.len()]);
        // Demand is the dearest to test, so it goes last.
        for limit in (0..problem.limits.len()).rev() {
            add_limit(problem, limit, &jobs, &mut rooms, &mut needs_by_shape);
        }
        let mut shapes = Vec::new();
        for (members, mut needs) in classes.shapes.iter().zip(needs_by_shape) {
            let (job, jobs) = (&problem.jobs[members[0]], || members.iter().map(|&j| &problem.jobs[j]));
            needs.insert(needs.len().saturating_sub(1), (rooms.len(), vec![1.0; job.duration]));
            rooms.push(Room::new(
                &(0..horizon).map(|p| jobs().filter(|job| job.reach().contains(&p)).count() as f64).collect::<Vec<_>>(),
            ));
            let starts = Periods::new(horizon, |p| jobs().any(|job| job.cost_at(p) < FORBIDDEN));
            shapes.push(Shape { duration: job.duration, needs, starts });
        }
        let longest = shapes.iter().map(|shape| shape.duration).max().unwrap_or(0);
        Self {
            used: vec![vec![0.0; longest]; rooms.len()],
            shapes,
            rooms,
            running: Vec::new(),
            periods: Periods::new(horizon, |_| true).bits().to_vec(),
            words: Periods::words(horizon),
        }
    }

    pub fn duration(&self, shape: u16) -> u16 {
        self.shapes[usize::from(shape)].duration as u16
    }

    pub fn periods(&self) -> &[u64] {
        &self.periods[self.periods.len() - self.words..]
    }

    /// Adds an outage, in the given periods only if there are any. Returns false, and changes nothing, where no period is left.
    pub fn push(&mut self, outage: Running, within: Option<&Periods>) -> bool {
        let (shape, done, top) =
            (&self.shapes[usize::from(outage.shape)], usize::from(outage.done), self.periods.len());
        self.periods.extend_from_within(top - self.words..);
        let bits = &mut self.periods[top..];
        let fits = within.unwrap_or(&shape.starts).restrict(bits, -(done as isize))
            && shape.needs.iter().all(|(limit, needs)| {
                let amounts = needs[done..].iter().zip(&self.used[*limit]).map(|(need, used)| need + used);
                amounts.enumerate().all(|(ahead, amount)| self.rooms[*limit].restrict(bits, amount, ahead))
            });
        if fits {
            self.charge(outage, 1.0);
            self.running.push(outage);
        } else {
            self.periods.truncate(top);
        }
        fits
    }

    /// Takes away all but the first `depth` outages.
    pub fn truncate(&mut self, depth: usize) {
        while let Some(outage) = (self.running.len() > depth).then(|| self.running.pop()).flatten() {
            self.charge(outage, -1.0);
        }
        self.periods.truncate((self.running.len() + 1) * self.words);
    }

    fn charge(&mut self, outage: Running, sign: f64) {
        for (limit, needs) in &self.shapes[usize::from(outage.shape)].needs {
            self.used[*limit]
                .iter_mut()
                .zip(&needs[usize::from(outage.done)..])
                .for_each(|(used, need)| *used += sign * need);
        }
    }
}
