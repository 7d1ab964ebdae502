//! What became of each event of a log.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    Failure,
    UnderWay,
    Overrun,
    Planned,
    Idle,
    Merged,
    Derate,
    PlannedDerate,
    NothingLost,
    Outside,
}

impl Fate {
    pub const ALL: [Self; 10] = [
        Self::Failure,
        Self::UnderWay,
        Self::Overrun,
        Self::Planned,
        Self::Idle,
        Self::Merged,
        Self::Derate,
        Self::PlannedDerate,
        Self::NothingLost,
        Self::Outside,
    ];

    /// Its key in JSON, and what it means.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Failure => ("failures", "failures"),
            Self::UnderWay => ("under_way", "forced outages that had begun when the span opened, and are no failures"),
            Self::Overrun => ("overruns", "forced outages that begin in or at the end of a planned one: overruns"),
            Self::Planned => ("planned", "planned outages"),
            Self::Idle => ("idle", "times in reserve or laid up, which are neither service nor outages"),
            Self::Merged => {
                ("merged", "merged with an outage of their kind that they overlap or follow within an hour")
            }
            Self::Derate => ("derates", "forced derates, which count only in the forced outage rate"),
            Self::PlannedDerate => ("planned_derates", "planned derates, which change no figure"),
            Self::NothingLost => ("nothing_lost", "take out no capacity"),
            Self::Outside => ("outside", "lie outside the span"),
        }
    }
}

/// How many events met each fate. Every event meets one.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Tally([usize; Fate::ALL.len()]);

impl Tally {
    pub fn add(&mut self, fate: Fate, events: usize) {
        self.0[fate as usize] += events;
    }

    pub fn of(&self, fate: Fate) -> usize {
        self.0[fate as usize]
    }
}
