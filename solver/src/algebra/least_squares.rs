//! Nonlinear least squares by the method of Levenberg (1944) and Marquardt (1963), within bounds, for a function that
//! may be undefined in places.
//!
//! The constants are judgements, which trade the number of evaluations against the risk of stopping short.

use nalgebra::{DMatrix, DVector};

/// The step of the central differences, in coordinates of which 1 is a large change.
const DIFFERENCE_STEP: f64 = 1e-3;
/// No step goes further than this, so that a poor start is not thrown onto a plateau.
const LONGEST_STEP: f64 = 1.0;
/// The search ends when a step is this short, or lowers the sum of squares by less than this share.
const SETTLED: f64 = 1e-7;
/// After this many steps the search ends unsettled.
const MAX_STEPS: usize = 200;
/// The damping λ of the first step, relative to the square of the Jacobian's largest singular value.
const FIRST_DAMPING: f64 = 1e-3;
/// The damping is multiplied by this after a step that fails.
const DAMPING_RISE: f64 = 4.0;
/// The damping is divided by this after a step that succeeds.
const DAMPING_FALL: f64 = 6.0;
/// The damping never falls below this, so that it can soon rise again.
const MIN_DAMPING: f64 = 1e-14;
/// A small gain ends the search only under this damping, where the damping cannot be what made it small.
const SLIGHT_DAMPING: f64 = 1e-6;
/// A minimum from another start wins only if the norm of its residuals is under this share of the best so far.
const CLEARLY_BETTER: f64 = 0.99;
/// The shifts along each coordinate at which other starts are tried. For the logarithm of a parameter, they are factors
/// of 5 and 30.
const OTHER_STARTS: [f64; 4] = [1.6, -1.6, 3.4, -3.4];
/// Far from the data, a step is slow if it lowers the sum of squares by less than this share, and the slope is not growing.
const SLOW_GAIN: f64 = 0.02;
/// The slope, which is a step's gain over its length, is growing if it is this many times that of the step before. On the
/// plateau of a logarithm it grows by a factor e^length, and the damping leaves a step there at least a quarter long.
const GROWING_SLOPE: f64 = 1.1;
/// Far from the data, a descent is given up after this many slow steps in a row.
const MOST_SLOW_STEPS: usize = 3;
/// Far from the data, only this many of the other starts are descended from: those with the least residuals.
const STARTS_WHEN_FAR: usize = 2;

type Vector = DVector<f64>;

/// A function that gives the residuals at a position, or `None` outside its domain. An error ends the search.
type Residuals<'a, E> = &'a dyn Fn(&Vector) -> Result<Option<Vector>, E>;

/// A search for the least sum of squares.
pub struct Descent<'a, E> {
    residuals: Residuals<'a, E>,
    bounds: &'a [[f64; 2]],
    /// The norm of the residuals above which the model is far from the data, so that a minimum is not worth its digits.
    far: f64,
}

/// The point at which a descent ended, with the function linearised there.
pub struct Minimum {
    pub position: Vector,
    pub residuals: Vector,
    /// The derivative of each residual (rows) by each coordinate (columns).
    pub jacobian: DMatrix<f64>,
    /// For each coordinate, whether a bound or the edge of the domain stops it from going downhill.
    pub blocked: Vec<bool>,
    /// Whether the search converged within its limit of steps.
    pub settled: bool,
}

impl<'a, E> Descent<'a, E> {
    /// Sets up a search. `bounds` holds the least and the greatest value of each coordinate.
    pub fn new(residuals: Residuals<'a, E>, bounds: &'a [[f64; 2]]) -> Self {
        Self { residuals, bounds, far: f64::INFINITY }
    }

    /// Gives up early where the norm of the residuals stays above `far`.
    pub fn giving_up_above(self, far: f64) -> Self {
        Self { far, ..self }
    }

    /// Whether a minimum is far from the data.
    pub fn is_far(&self, minimum: &Minimum) -> bool {
        minimum.residuals.norm() > self.far
    }

    /// Descends from a start to a local minimum. Returns `None` if the function is undefined at the start.
    pub fn from(&self, start: Vector) -> Result<Option<Minimum>, E> {
        let Some(residuals) = self.residuals_at(&start)? else { return Ok(None) };
        let mut current = self.linearised(start, residuals)?;
        let (mut damping, mut last_slope, mut slow_steps) = (FIRST_DAMPING, 0.0, 0);
        for _ in 0..MAX_STEPS {
            let cost = current.residuals.norm_squared();
            let (position, residuals) = loop {
                let step = current.step(damping);
                let position = self.clamped(&current.position + &step);
                if step.amax() <= SETTLED {
                    return Ok(Some(Minimum { settled: true, ..current }));
                }
                let residuals =
                    if step.amax() <= LONGEST_STEP { self.residuals_at(&position)? } else { None };
                match residuals.filter(|residuals| residuals.norm_squared() < cost) {
                    Some(residuals) => break (position, residuals),
                    None => damping *= DAMPING_RISE,
                }
            };
            damping = (damping / DAMPING_FALL).max(MIN_DAMPING);
            let length = (&position - &current.position).amax();
            current = self.linearised(position, residuals)?;
            let gain = 1.0 - current.residuals.norm_squared() / cost;
            if gain < SETTLED && damping < SLIGHT_DAMPING {
                return Ok(Some(Minimum { settled: true, ..current }));
            }
            let slope = gain / length;
            let is_slow = self.is_far(&current) && gain < SLOW_GAIN && slope < GROWING_SLOPE * last_slope;
            (slow_steps, last_slope) = (if is_slow { slow_steps + 1 } else { 0 }, slope);
            if slow_steps == MOST_SLOW_STEPS {
                break;
            }
        }
        Ok(Some(current))
    }

    /// Looks for a better minimum than `best` from other starts: first around the origin, and then around the best
    /// minimum so far. It stops as soon as `is_good_enough` accepts one.
    pub fn or_better_from_other_starts(
        &self,
        mut best: Minimum,
        is_good_enough: impl Fn(&Minimum) -> bool,
    ) -> Result<Minimum, E> {
        let size = self.bounds.len();
        let mut centre = Vector::zeros(size);
        for _ in 0..2 {
            let shifted = |(shift, index): (f64, usize)| {
                self.clamped(&centre + Vector::from_fn(size, |row, _| f64::from(row == index) * shift))
            };
            let mut starts = Vec::from_iter(
                OTHER_STARTS
                    .iter()
                    .flat_map(|&shift| (0..size).map(move |index| (shift, index)))
                    .map(shifted),
            );
            if self.is_far(&best) {
                let with_norm = |start: Vector| {
                    Ok((
                        self.residuals_at(&start)?.map_or(f64::INFINITY, |residuals| residuals.norm()),
                        start,
                    ))
                };
                let mut ranked = starts.into_iter().map(with_norm).collect::<Result<Vec<_>, E>>()?;
                ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
                starts = ranked.into_iter().take(STARTS_WHEN_FAR).map(|(_, start)| start).collect();
            }
            for start in starts {
                if is_good_enough(&best) {
                    return Ok(best);
                }
                let norm_to_beat = CLEARLY_BETTER * best.residuals.norm();
                best = self
                    .from(start)?
                    .filter(|minimum| minimum.residuals.norm() < norm_to_beat)
                    .unwrap_or(best);
            }
            if self.is_far(&best) {
                break;
            }
            centre.clone_from(&best.position);
        }
        Ok(best)
    }

    fn clamped(&self, position: Vector) -> Vector {
        let clamp =
            |row: usize, _, coordinate: f64| coordinate.clamp(self.bounds[row][0], self.bounds[row][1]);
        position.map_with_location(clamp)
    }

    /// The residuals, or `None` if the position is out of bounds or they are undefined or not finite there.
    fn residuals_at(&self, position: &Vector) -> Result<Option<Vector>, E> {
        let within = position
            .iter()
            .zip(self.bounds)
            .all(|(coordinate, [low, high])| (low..=high).contains(&coordinate));
        let residuals = if within { (self.residuals)(position)? } else { None };
        Ok(residuals.filter(|residuals| residuals.norm().is_finite()))
    }

    /// Finds the Jacobian by central differences, or by one-sided ones where a side has no residuals.
    fn linearised(&self, position: Vector, residuals: Vector) -> Result<Minimum, E> {
        let mut jacobian = DMatrix::zeros(residuals.len(), position.len());
        let mut blocked = vec![false; position.len()];
        for index in 0..position.len() {
            let [below, above] = [-DIFFERENCE_STEP, DIFFERENCE_STEP].map(|shift| {
                let mut shifted = position.clone();
                shifted[index] += shift;
                self.residuals_at(&shifted)
            });
            let (below, above) = (below?, above?);
            let sides = below.iter().chain(&above).count().max(1) as f64;
            let rise = above.as_ref().unwrap_or(&residuals) - below.as_ref().unwrap_or(&residuals);
            blocked[index] = if rise.dot(&residuals) > 0.0 { below.is_none() } else { above.is_none() };
            jacobian.set_column(index, &(rise / (sides * DIFFERENCE_STEP)));
        }
        Ok(Minimum { position, residuals, jacobian, blocked, settled: false })
    }
}

impl Minimum {
    /// Solves (JᵀJ + λ s₁²) x = −Jᵀ r for the coordinates that are not blocked; s₁ is J's largest singular value.
    fn step(&self, damping: f64) -> Vector {
        let if_free = |_, column: usize, slope| if self.blocked[column] { 0.0 } else { slope };
        let mut svd = self.jacobian.map_with_location(if_free).svd(true, true);
        let shift = damping * svd.singular_values.max().powi(2);
        svd.singular_values.apply(|sigma| *sigma = if *sigma > 0.0 { *sigma + shift / *sigma } else { 0.0 });
        svd.solve(&-&self.residuals, 0.0).expect("both factors were asked for")
    }
}
