//! The right sides of the nonlinear equations: nine FFTs, and no allocation.

use modes::plane::{Fft, Grid, Spectrum, State, Wave};
use nalgebra::{Complex, DMatrix};

use crate::{Model, Result, require};

/// The coefficients of one wave in u, v and φ.
pub(crate) type Coefficients = [Complex<f64>; 3];

/// Below this number of points threads cost more than they save.
const PARALLEL_POINTS: usize = 256 * 256;

/// The two-thirds rule. The alias of a product of two kept waves is never itself kept.
pub(crate) fn is_kept(grid: &Grid, wave: &Wave) -> bool {
    let (points_x, points_y) = grid.shape();
    3 * wave.index.0 < points_x as i64 && 3 * wave.index.1.abs() < points_y as i64
}

pub(crate) fn truncated(fft: &mut Fft, field: &DMatrix<f64>) -> Result<DMatrix<f64>> {
    let grid = fft.grid();
    Ok(fft.multiply(field, |wave| f64::from(is_kept(&grid, wave)))?)
}

#[derive(Debug, Clone, Copy)]
struct KeptWave {
    /// Its place in a spectrum.
    place: usize,
    k: f64,
    l: f64,
}

/// What decides whether a state can be stepped.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Extremes {
    pub(crate) least_depth: f64,
    greatest_depth: f64,
    /// The greatest |u| k + |v| l for the shortest wave.
    doppler_shift: f64,
}

/// The model with its workspace. States are lists of [`Coefficients`], for the kept waves only.
#[derive(Debug, Clone)]
pub(crate) struct Equations {
    fft: Fft,
    coriolis: f64,
    depth_at_rest: DMatrix<f64>,
    heating: Vec<Complex<f64>>,
    waves: Vec<KeptWave>,
    /// The greatest k and l that are kept.
    shortest: (f64, f64),
    /// Zero but for the kept waves.
    outgoing: Spectrum,
    incoming: Spectrum,
    fields: [DMatrix<f64>; 5],
}

impl Equations {
    pub(crate) fn new(model: &Model) -> Result<Self> {
        let (grid, mut fft) = (model.grid(), model.fft.clone());
        let kept = grid.waves().enumerate().filter(|(_, wave)| is_kept(&grid, wave));
        let waves: Vec<_> =
            kept.map(|(place, wave)| KeptWave { place, k: wave.k, l: wave.l }).collect();
        let heating = fft.spectrum(&model.heating)?;
        Ok(Self {
            fft,
            coriolis: model.modes().coriolis(),
            depth_at_rest: model.depth_at_rest.clone(),
            heating: waves.iter().map(|wave| heating[wave.place]).collect(),
            shortest: waves.iter().fold((0.0, 0.0), |(k, l), wave| (wave.k.max(k), wave.l.max(l))),
            waves,
            outgoing: grid.zero_spectrum(),
            incoming: grid.zero_spectrum(),
            fields: std::array::from_fn(|_| grid.zero_field()),
        })
    }

    pub(crate) fn is_large(&self) -> bool {
        self.depth_at_rest.len() >= PARALLEL_POINTS
    }

    pub(crate) fn rest(&self) -> Vec<Coefficients> {
        vec![[Complex::ZERO; 3]; self.waves.len()]
    }

    /// Overwrites one variable of `state` with a field.
    pub(crate) fn load(
        &mut self,
        variable: usize,
        field: &DMatrix<f64>,
        state: &mut [Coefficients],
    ) -> Result<()> {
        let what = ["the wind u", "the wind v", "the geopotential"][variable];
        require::field(what, field, self.depth_at_rest.shape())?;
        self.fft.forward(field, &mut self.incoming)?;
        for (coefficients, wave) in state.iter_mut().zip(&self.waves) {
            coefficients[variable] = self.incoming[wave.place];
        }
        Ok(())
    }

    pub(crate) fn on_grid(&self, state: &[Coefficients]) -> Result<State> {
        let (mut fft, mut spectrum) = (self.fft.clone(), self.outgoing.clone());
        let mut field = |variable: usize| {
            for (coefficients, wave) in state.iter().zip(&self.waves) {
                spectrum[wave.place] = coefficients[variable];
            }
            fft.field(&spectrum)
        };
        Ok(State { u: field(0)?, v: field(1)?, geopotential: field(2)? })
    }

    /// A bound on the frequency of any wave, with the coefficients frozen at their worst.
    pub(crate) fn highest_frequency(&self, extremes: &Extremes) -> f64 {
        let (k, l) = self.shortest;
        let squared = self.coriolis.powi(2) + extremes.greatest_depth * (k * k + l * l);
        extremes.doppler_shift + squared.sqrt()
    }

    /// Overwrites `rates` with the tendency of `state`, from the vector-invariant form
    ///
    /// ```text
    /// u_t = (f + ζ) v − B_x,    v_t = −(f + ζ) u − B_y,    B = φ + (u² + v²)/2.
    /// ```
    pub(crate) fn evaluate(
        &mut self,
        state: &[Coefficients],
        rates: &mut [Coefficients],
    ) -> Result<Extremes> {
        self.send_to_grid(0, state, |_, [u, _, _]| *u)?;
        self.send_to_grid(1, state, |_, [_, v, _]| *v)?;
        self.send_to_grid(2, state, |_, [_, _, geopotential]| *geopotential)?;
        self.send_to_grid(3, state, |wave, [u, v, _]| times_i(wave.k * v - wave.l * u))?;

        let fields = self.fields.each_mut().map(DMatrix::as_mut_slice);
        let extremes =
            multiply(fields, self.depth_at_rest.as_slice(), self.coriolis, self.shortest);

        for (rate, heating) in rates.iter_mut().zip(&self.heating) {
            *rate = [Complex::ZERO, Complex::ZERO, *heating];
        }
        self.collect(0, rates, |wave, flux, rate| rate[2] -= times_i(wave.k * flux))?;
        self.collect(1, rates, |wave, flux, rate| rate[2] -= times_i(wave.l * flux))?;
        self.collect(2, rates, |wave, bernoulli, rate| {
            rate[0] -= times_i(wave.k * bernoulli);
            rate[1] -= times_i(wave.l * bernoulli);
        })?;
        self.collect(3, rates, |_, force, rate| rate[0] += force)?;
        self.collect(4, rates, |_, force, rate| rate[1] += force)?;
        Ok(extremes)
    }

    fn send_to_grid(
        &mut self,
        field: usize,
        state: &[Coefficients],
        coefficient: impl Fn(&KeptWave, &Coefficients) -> Complex<f64>,
    ) -> Result<()> {
        let spectrum = self.outgoing.as_mut_slice();
        for (wave, coefficients) in self.waves.iter().zip(state) {
            spectrum[wave.place] = coefficient(wave, coefficients);
        }
        Ok(self.fft.inverse(&self.outgoing, &mut self.fields[field])?)
    }

    fn collect(
        &mut self,
        field: usize,
        rates: &mut [Coefficients],
        add: impl Fn(&KeptWave, Complex<f64>, &mut Coefficients),
    ) -> Result<()> {
        self.fft.forward(&self.fields[field], &mut self.incoming)?;
        let spectrum = self.incoming.as_slice();
        for (wave, rate) in self.waves.iter().zip(rates) {
            add(wave, spectrum[wave.place], rate);
        }
        Ok(())
    }
}

fn times_i(z: Complex<f64>) -> Complex<f64> {
    Complex::new(-z.im, z.re)
}

/// Turns u, v, φ and ζ into Du, Dv, B, (f + ζ)v and −(f + ζ)u, in place.
fn multiply(
    fields: [&mut [f64]; 5],
    depth_at_rest: &[f64],
    f: f64,
    shortest: (f64, f64),
) -> Extremes {
    let points = depth_at_rest.len();
    if points >= PARALLEL_POINTS {
        let [a, b, c, d, e] = fields.map(|field| field.split_at_mut(points / 2));
        let depths = depth_at_rest.split_at(points / 2);
        let (first, second) = rayon::join(
            || multiply([a.0, b.0, c.0, d.0, e.0], depths.0, f, shortest),
            || multiply([a.1, b.1, c.1, d.1, e.1], depths.1, f, shortest),
        );
        return first.with(second);
    }
    // Slices of one known length spare the loop its bounds checks.
    let [a, b, c, d, e] = fields.map(|field| &mut field[..points]);
    let mut extremes = Extremes { least_depth: f64::MAX, greatest_depth: 0.0, doppler_shift: 0.0 };
    for i in 0..points {
        let (u, v, geopotential, spin) = (a[i], b[i], c[i], f + d[i]);
        let depth = depth_at_rest[i] + geopotential;
        (a[i], b[i]) = (depth * u, depth * v);
        c[i] = geopotential + 0.5 * (u * u + v * v);
        (d[i], e[i]) = (spin * v, -spin * u);
        let doppler_shift = u.abs() * shortest.0 + v.abs() * shortest.1;
        extremes =
            extremes.with(Extremes { least_depth: depth, greatest_depth: depth, doppler_shift });
    }
    extremes
}

impl Extremes {
    fn with(self, other: Self) -> Self {
        // The fields are finite, so plain comparisons will do, and they are quicker than `f64::max`.
        let lesser = |a: f64, b: f64| if a < b { a } else { b };
        let greater = |a: f64, b: f64| if a > b { a } else { b };
        Self {
            least_depth: lesser(self.least_depth, other.least_depth),
            greatest_depth: greater(self.greatest_depth, other.greatest_depth),
            doppler_shift: greater(self.doppler_shift, other.doppler_shift),
        }
    }
}
