//! One time limit, shared among several searches.

use std::time::{Duration, Instant};

use super::Settings;

#[derive(Debug, Clone, Copy)]
pub(super) struct Clock<'a> {
    settings: &'a Settings,
    began: Instant,
}

impl<'a> Clock<'a> {
    /// Starts the settings' time limit now.
    pub fn start(settings: &'a Settings) -> Self {
        Self { settings, began: Instant::now() }
    }

    pub fn elapsed(self) -> Duration {
        self.began.elapsed()
    }

    pub fn left(self) -> Option<Duration> {
        self.settings.time_limit.map(|limit| limit.saturating_sub(self.elapsed()))
    }

    /// Whether the time is up, or the work was told to stop.
    pub fn is_spent(self) -> bool {
        self.left() == Some(Duration::ZERO) || self.settings.control.is_stopped()
    }

    /// The same settings, with this share of the time that is left.
    pub fn share(self, share: f64) -> Settings {
        let time_limit = self.left().map(|left| if share < 1.0 { left.mul_f64(share) } else { left });
        Settings { time_limit, ..self.settings.clone() }
    }

    /// As [`share`](Self::share), for a search on the way to the answer: its figures are not the user's, so it shows none.
    pub fn aside(self, share: f64) -> Settings {
        Settings {
            start: None,
            known_bound: None,
            verbose: false,
            control: self.settings.control.child(),
            ..self.share(share)
        }
    }
}
