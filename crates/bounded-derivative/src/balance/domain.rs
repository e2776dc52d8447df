//! What the relations need of a model, on the plane and in the channel.

use modes::plane::Fft;
use nalgebra::DMatrix;
use shallow_water::channel::Channel;
use shallow_water::{Grid, Model, Result, State, kinematics};

pub(super) type Field = DMatrix<f64>;

pub(super) trait Domain {
    fn grid(&self) -> Grid;
    /// The Coriolis parameter in the middle, and Φ.
    fn constants(&self) -> (f64, f64);
    fn tendency(&self, state: &State) -> Result<State>;
    fn divergence(&self, state: &State) -> Result<Field>;
    fn gradient(&self, field: &Field) -> Result<[Field; 2]>;
    /// The χ of zero mean with (∇² − κ²)χ = `source` less its mean, and no slope across a wall.
    fn potential(&self, source: &Field, screening: f64) -> Result<Field>;
    /// The part of the wind that is slow, and is kept.
    fn rotational_wind(&self, state: &State) -> Result<[Field; 2]>;
}

impl Domain for Model {
    fn grid(&self) -> Grid {
        self.grid()
    }

    fn constants(&self) -> (f64, f64) {
        (self.modes().coriolis(), self.modes().mean_geopotential())
    }

    fn tendency(&self, state: &State) -> Result<State> {
        self.tendency(state)
    }

    fn divergence(&self, state: &State) -> Result<Field> {
        kinematics::divergence(self.grid(), state)
    }

    fn gradient(&self, field: &Field) -> Result<[Field; 2]> {
        Ok(Fft::new(self.grid()).gradient(field)?)
    }

    fn potential(&self, source: &Field, screening: f64) -> Result<Field> {
        Ok(Fft::new(self.grid()).multiply(source, |wave| {
            if wave.index == (0, 0) { 0.0 } else { 1.0 / (wave.laplacian() - screening.powi(2)) }
        })?)
    }

    fn rotational_wind(&self, state: &State) -> Result<[Field; 2]> {
        // Starting a run is what drops the waves that the model does not keep.
        let kept = self.start(state, 1.0)?.state()?;
        let vorticity = kinematics::vorticity(self.grid(), &kept)?;
        kinematics::wind(self.grid(), &self.grid().zero_field(), &vorticity, [0.0; 2])
    }
}

impl Domain for Channel {
    fn grid(&self) -> Grid {
        self.grid()
    }

    fn constants(&self) -> (f64, f64) {
        (self.coriolis(0.0), self.mean_geopotential())
    }

    fn tendency(&self, state: &State) -> Result<State> {
        self.tendency(state)
    }

    fn divergence(&self, state: &State) -> Result<Field> {
        self.divergence(state)
    }

    fn gradient(&self, field: &Field) -> Result<[Field; 2]> {
        self.gradient(field)
    }

    fn potential(&self, source: &Field, screening: f64) -> Result<Field> {
        self.potential(source, screening)
    }

    fn rotational_wind(&self, state: &State) -> Result<[Field; 2]> {
        self.wind(&self.grid().zero_field(), &self.vorticity(state)?, state.u.mean())
    }
}
