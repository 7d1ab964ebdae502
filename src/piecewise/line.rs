//! A least-squares line that takes one sample at a time.

/// Keeps means and centred sums, as Welford does: raw sums of squares would cancel and swamp small residuals.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Line {
    count: f64,
    mean_x: f64,
    mean_y: f64,
    xx: f64,
    xy: f64,
    yy: f64,
}

impl Line {
    pub fn through(samples: &[(f64, f64)]) -> Self {
        let mut line = Self::default();
        samples.iter().for_each(|&sample| line.add(sample));
        line
    }

    pub fn add(&mut self, (x, y): (f64, f64)) {
        self.count += 1.0;
        let (dx, dy, share) = (x - self.mean_x, y - self.mean_y, self.count.recip());
        self.mean_x += dx * share;
        self.mean_y += dy * share;
        self.xx += dx * (x - self.mean_x);
        self.xy += dx * (y - self.mean_y);
        self.yy += dy * (y - self.mean_y);
    }

    fn slope(&self) -> f64 {
        if self.xx > 0.0 { self.xy / self.xx } else { 0.0 }
    }

    pub fn at(&self, x: f64) -> f64 {
        self.mean_y + self.slope() * (x - self.mean_x)
    }

    pub fn squared_residuals(&self) -> f64 {
        (self.yy - self.slope() * self.xy).max(0.0)
    }
}
