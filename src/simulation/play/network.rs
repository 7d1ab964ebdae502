//! Power over the ties in one slice: a maximum flow, by shortest augmenting paths.
//!
//! Say A has 50 MW to spare, B lacks 80, and the tie carries 30. B fetches 30, and is short by 50. A store in A cannot
//! help, as the tie is full, but it can charge from the 20 MW that are left there.

/// MW that are only rounding.
pub(super) const DUST: f64 = 1e-6;

/// Up to this many areas, trying every set of them is quicker than a flow.
const FEW: usize = 3;

/// Idle ties. There is room for `N` areas, and those that the system does not have stay idle.
#[derive(Debug, Clone)]
pub(super) struct Ties<const N: usize> {
    /// The MW that can go from one area to another.
    limits: [[f64; N]; N],
    /// With few areas: by set of them, the MW that can come in.
    inflows: [f64; 1 << FEW],
}

impl<const N: usize> Ties<N> {
    /// From the limits by the area that they take from, and within it by the area that they feed.
    pub fn new(areas: usize, mw: &[f64]) -> Self {
        let mut limits = [[0.0; N]; N];
        limits.iter_mut().zip(mw.chunks(areas)).for_each(|(limits, mw)| limits[..areas].copy_from_slice(mw));
        let pairs = || (0..N.min(FEW)).flat_map(|from| (0..N.min(FEW)).map(move |to| (from, to)));
        let inflow = |set: usize| {
            pairs().filter(|(from, to)| set >> from & 1 < set >> to & 1).map(|(from, to)| limits[from][to]).sum()
        };
        Self { limits, inflows: std::array::from_fn(inflow) }
    }

    /// Whether all load can be served when each area has these MW to spare. By the max-flow min-cut theorem it can,
    /// unless some set of areas lacks more than its ties bring in.
    #[inline]
    pub fn can_serve(&self, spare: [f64; N]) -> bool {
        if N > FEW {
            return !lacks(&spare) || !self.serving(spare, 0).is_short();
        }
        let (mut sums, mut can) = ([0.0; 1 << FEW], true);
        for set in 1..1usize << N {
            sums[set] = sums[set & (set - 1)] + spare[set.trailing_zeros() as usize];
            can &= sums[set] + self.inflows[set] >= -DUST;
        }
        can
    }

    /// The flow once each area has fetched what it lacks. Those that lack go first by `turn`.
    #[inline]
    pub fn serving(&self, spare: [f64; N], turn: usize) -> Network<N> {
        let (mut network, mut lacking, mut count) = (Network { spare, room: self.limits }, [0; N], 0);
        for area in (0..N).filter(|&area| N > 1 && spare[area] < -DUST) {
            (lacking[count], count) = (area, count + 1);
        }
        let (earlier, later) = lacking[..count].split_at(if count > 1 { turn % count } else { 0 });
        for &area in later.iter().chain(earlier) {
            network.spare[area] += network.fetch(area, -spare[area]);
        }
        network
    }
}

/// Ties in use.
#[derive(Debug, Clone)]
pub(super) struct Network<const N: usize> {
    /// By area, the MW to spare; negative where load is not served.
    pub spare: [f64; N],
    /// The MW more that can go from one area to another.
    room: [[f64; N]; N],
}

impl<const N: usize> Network<N> {
    #[inline]
    pub fn is_short(&self) -> bool {
        lacks(&self.spare)
    }

    /// Brings up to `mw` to an area from the nearest that have some to spare, and returns how much came.
    #[inline]
    pub fn fetch(&mut self, area: usize, mw: f64) -> f64 {
        self.carry::<true>(area, mw)
    }

    /// Takes up to `mw` from an area to the nearest load that is not served, and returns how much went.
    #[inline]
    pub fn send(&mut self, area: usize, mw: f64) -> f64 {
        self.carry::<false>(area, mw)
    }

    #[inline]
    fn carry<const FETCH: bool>(&mut self, area: usize, mw: f64) -> f64 {
        let sign = if FETCH { 1.0 } else { -1.0 };
        let tie = |near: usize, far: usize| if FETCH { (far, near) } else { (near, far) };
        let own = mw.min(sign * self.spare[area]).max(0.0);
        self.spare[area] -= sign * own;
        let mut left = mw - own;
        while N > 1 && left > DUST {
            // A breadth-first search. `towards` leads back to the area.
            let (mut towards, mut queue, mut queued, mut seen) = ([area; N], [area; N], 1, 1u32 << area);
            let (mut done, mut found) = (0, None);
            'search: while done < queued {
                let near = queue[done];
                for (far, towards) in towards.iter_mut().enumerate() {
                    let (from, to) = tie(near, far);
                    if seen >> far & 1 == 0 && self.room[from][to] > DUST {
                        (*towards, queue[queued], seen) = (near, far, seen | 1 << far);
                        queued += 1;
                        if sign * self.spare[far] > DUST {
                            found = Some(far);
                            break 'search;
                        }
                    }
                }
                done += 1;
            }
            let Some(end) = found else { break };
            let path = std::iter::successors(Some(end), |&far| Some(towards[far]).filter(|&near| near != area));
            let path = path.map(|far| tie(towards[far], far));
            let moved =
                path.clone().fold(left.min(sign * self.spare[end]), |mw, (from, to)| mw.min(self.room[from][to]));
            for (from, to) in path {
                self.room[from][to] -= moved;
                self.room[to][from] += moved;
            }
            self.spare[end] -= sign * moved;
            left -= moved;
        }
        mw - left
    }

    /// Whether one more MW in each area would serve more load.
    pub fn short_areas(&self) -> [bool; N] {
        let mut short = self.spare.map(|mw| mw < -DUST);
        let reaches = |short: &[bool; N], from: usize| (0..N).any(|to| short[to] && self.room[from][to] > DUST);
        while let Some(area) = (0..N).find(|&area| !short[area] && reaches(&short, area)) {
            short[area] = true;
        }
        short
    }
}

#[inline]
fn lacks<const N: usize>(spare: &[f64; N]) -> bool {
    spare.iter().fold(false, |lacks, &mw| lacks | (mw < -DUST))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_store_behind_a_full_tie_charges_and_cannot_help() {
        let mut network = Ties::<2>::new(2, &[0.0, 30.0, 30.0, 0.0]).serving([50.0, -80.0], 0);
        assert_eq!((network.spare, network.short_areas()), ([20.0, -50.0], [false, true]));
        assert_eq!((network.send(0, 10.0), network.fetch(0, 25.0), network.send(1, 60.0)), (0.0, 20.0, 50.0));
    }

    #[test]
    fn an_area_that_exports_to_a_short_one_over_a_tie_with_room_is_short_too() {
        let network = Ties::<2>::new(2, &[0.0, 30.0, 30.0, 0.0]).serving([20.0, -80.0], 0);
        assert_eq!((network.spare, network.short_areas()), ([0.0, -60.0], [true, true]));
    }
}
