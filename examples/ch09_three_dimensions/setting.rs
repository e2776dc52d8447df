//! The model, its slow-mode statistics, and networks of observations in it.

use chapter::{Random, Result};
use modes::levels::{Mode, Model, Variable};
use modes::plane::Grid;
use nalgebra::{DMatrix, DVector};
use oi::{Covariance, Gain};

pub const PERIOD: f64 = 6000e3;
pub const CORIOLIS: f64 = 1e-4;
pub const TEMPERATURE: f64 = 250.0;
pub const LEVELS: usize = 5;
/// In hPa.
pub const SURFACE_PRESSURE: f64 = 1000.0;

pub struct Setting {
    pub model: Model,
    pub slow_modes: Vec<Mode>,
    /// Ψ: the slow modes on the grid.
    pub slow: DMatrix<f64>,
    /// The standard deviations of their amplitudes.
    pub spreads: DVector<f64>,
    /// Γ.
    pub amplitudes: Covariance,
    pub b: Covariance,
    pub network: Network,
}

pub struct Network {
    pub stations: Vec<(Variable, f64, f64)>,
    pub h: DMatrix<f64>,
    pub r: Covariance,
    pub innovations: DVector<f64>,
}

/// The standard deviation of a mode's amplitude in m/s, largest for long waves and deep modes.
pub fn spread(mode: &Mode) -> f64 {
    (mode.wave().laplacian() * 450e3_f64.powi(2) / 4.0).exp() * 0.7_f64.powi(mode.vertical() as i32)
}

pub fn model(coriolis: f64, levels: usize) -> Result<Model> {
    Ok(Model::new(Grid::new(8, 8, PERIOD, PERIOD)?, coriolis, TEMPERATURE, levels)?)
}

impl Setting {
    pub fn new() -> Result<Self> {
        let model = model(CORIOLIS, LEVELS)?;
        // ANCHOR: statistics
        let slow_modes = model.modes().slow;
        let slow = model.on_grid(&slow_modes)?;
        let variances: Vec<f64> = slow_modes.iter().map(|mode| spread(mode).powi(2)).collect();
        let amplitudes = Covariance::diagonal(&variances)?;
        let b = Covariance::from_modes(&slow, &amplitudes)?;
        // ANCHOR_END: statistics
        let spreads = DVector::from_vec(variances).map(f64::sqrt);
        let network = Network::random(&model, &slow, &spreads, 60, &mut Random::seeded(90))?;
        Ok(Self { model, slow_modes, slow, spreads, amplitudes, b, network })
    }

    /// The size of a state in m/s.
    pub fn norm(&self, state: &DVector<f64>) -> f64 {
        state.component_mul(&self.model.energy_scales()).norm()
    }

    /// How fast a state changes, in units of f times its own size.
    pub fn restlessness(&self, state: &DVector<f64>) -> Result<f64> {
        Ok(self.norm(&self.model.tendency(state)?) / (CORIOLIS * self.norm(state)))
    }
}

impl Network {
    /// Winds, temperatures and surface pressures at random places and levels, on one random day.
    pub fn random(
        model: &Model,
        slow: &DMatrix<f64>,
        spreads: &DVector<f64>,
        count: usize,
        random: &mut Random,
    ) -> Result<Self> {
        let (mut stations, mut rows, mut errors) = (Vec::new(), Vec::new(), Vec::new());
        for j in 0..count {
            let level = random.uniform(0.0..LEVELS as f64) as usize;
            let (variable, error) = match j % 4 {
                0 => (Variable::EastWind(level), 1.5),
                1 => (Variable::NorthWind(level), 1.5),
                2 => (Variable::Temperature(level), 0.7),
                _ => (Variable::SurfacePressure, 1.0 / SURFACE_PRESSURE),
            };
            let (x, y) = (random.uniform(0.0..PERIOD), random.uniform(0.0..PERIOD));
            stations.push((variable, x, y));
            rows.push(model.interpolation(variable, x, y)?.transpose());
            errors.push(error);
        }
        let (h, errors) = (DMatrix::from_rows(&rows), DVector::from_vec(errors));
        let needed = slow * random.normals(spreads.len()).component_mul(spreads);
        let innovations = &h * needed + random.normals(count).component_mul(&errors);
        let r = Covariance::diagonal(errors.map(|error| error * error).as_slice())?;
        Ok(Self { stations, h, r, innovations })
    }

    /// The increment of the global solve with any B.
    pub fn increment(&self, b: &Covariance) -> Result<DVector<f64>> {
        Ok(Gain::new(b, &self.h, &self.r)?.weights() * &self.innovations)
    }

    /// The same for B = ΨΓΨᵀ, found by analysing the amplitudes, which is cheaper.
    pub fn increment_from(
        &self,
        modes: &DMatrix<f64>,
        amplitudes: &Covariance,
    ) -> Result<DVector<f64>> {
        Ok(modes
            * (Gain::new(amplitudes, &(&self.h * modes), &self.r)?.weights() * &self.innovations))
    }
}
