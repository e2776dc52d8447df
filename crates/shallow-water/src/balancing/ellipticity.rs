//! The type of the nonlinear diagnostic system.

use modes::plane::{Fft, Modes, State};
use nalgebra::DMatrix;

use crate::{Error, History, Model, Result, require};

/// How far the diagnostic system is from losing its ellipticity at each point of a flow:
///
/// ```text
/// 1 + ζ/f − S/|f|,    where S² = (u_x − v_y)² + (u_y + v_x)² is the squared deformation.
/// ```
///
/// It is 1 at rest, and the system is elliptic where it is positive.
///
/// ```
/// use std::f64::consts::TAU;
/// use shallow_water::{Grid, Modes, State, balancing};
///
/// // Anticyclonic shear counts twice: as vorticity and as deformation.
/// let grid = Grid::new(8, 8, TAU, TAU)?;
/// let jet = State { u: grid.field(|_, y| 0.2 * y.sin()), ..State::rest(&grid) };
/// let margin = balancing::ellipticity(&Modes::new(grid, 1.0, 1.0)?, &jet)?;
/// assert!((margin.min() - 0.6).abs() < 1e-14);
/// # Ok::<(), shallow_water::Error>(())
/// ```
///
/// # Errors
/// *f* is zero, or the wind is not on the grid or not finite.
pub fn ellipticity(modes: &Modes, state: &State) -> Result<DMatrix<f64>> {
    let f = require::not_zero("the Coriolis parameter", modes.coriolis())?;
    let mut fft = Fft::new(modes.grid());
    let ([u_x, u_y], [v_x, v_y]) = (fft.gradient(&state.u)?, fft.gradient(&state.v)?);
    let deformation = (u_x - v_y).zip_map(&(&u_y + &v_x), f64::hypot);
    let margin = ((v_x - u_y) / f - deformation / f.abs()).add_scalar(1.0);
    require::all_finite("the margin of ellipticity", &margin).map(|()| margin)
}

/// Applies the condition in its other form, f²/2 + ∇²φ + δ²/2 + dδ/dt > 0.
pub(super) fn require_elliptic(
    model: &Model,
    history: &History,
    wind: &[DMatrix<f64>; 2],
) -> Result<()> {
    let margins = margins_of_data(model, history, wind)?;
    match model.grid().points().zip(margins.iter().copied()).min_by(|a, b| a.1.total_cmp(&b.1)) {
        Some(((x, y), margin)) if margin <= 0.0 => Err(Error::NotElliptic { x, y, margin }),
        _ => Ok(()),
    }
}

/// That sum over f², with δ and dδ/dt from the mass budget. The wind then enters by advection
/// alone, so a rough one will do.
fn margins_of_data(
    model: &Model,
    history: &History,
    [u, v]: &[DMatrix<f64>; 2],
) -> Result<DMatrix<f64>> {
    let (f, mut fft) = (model.modes().coriolis(), model.fft.clone());
    let depth = model.depth(&history.geopotential)?;
    let [depth_x, depth_y] = fft.gradient(&depth)?;
    let [slope_x, slope_y] = fft.gradient(&history.geopotential)?;
    let mut advection = |field: &DMatrix<f64>| {
        fft.gradient(field).map(|[x, y]| u.component_mul(&x) + v.component_mul(&y))
    };

    // dD/dt = φ_t + u D_x + v D_y, differentiated once more along the flow.
    let first = &history.tendency + advection(&depth)?;
    let second = &history.second_tendency
        + 2.0 * advection(&history.tendency)?
        + u.component_mul(&advection(&depth_x)?)
        + v.component_mul(&advection(&depth_y)?)
        + (f * v - slope_x).component_mul(&depth_x)
        - (f * u + slope_y).component_mul(&depth_y);
    let divergence = (&model.heating - &first).component_div(&depth);
    let divergence_rate = (advection(&model.heating)? - second - divergence.component_mul(&first))
        .component_div(&depth);

    let terms = fft.laplacian(&history.geopotential)?
        + divergence.map(|delta| delta * delta / 2.0)
        + divergence_rate;
    Ok(terms.map(|term| 0.5 + term / (f * f)))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::Grid;

    #[test]
    fn the_form_in_the_data_equals_the_form_in_the_wind() -> Result<()> {
        let (grid, f) = (Grid::new(24, 24, TAU, TAU)?, -1.7);
        let model = Model::new(grid, f, 3.0)?
            .with_orography(&grid.field(|x, y| 0.4 * (x - y).cos()))?
            .with_heating(&grid.field(|x, y| 0.1 + 0.2 * (x + y).sin()))?;
        let state = State {
            u: grid.field(|x, y| 0.3 * (x + y).sin() + 0.2),
            v: grid.field(|x, y| 0.4 * (x - y + 1.0).cos()),
            geopotential: grid.field(|x, y| 0.5 * x.sin() * y.cos()),
        };
        let of_data =
            margins_of_data(&model, &model.history(&state)?, &[state.u.clone(), state.v.clone()])?;

        // The divergence equation makes the sum ((f + ζ)² − S²)/2.
        let spin = (crate::kinematics::vorticity(grid, &state)? / f).add_scalar(1.0);
        let margin = ellipticity(model.modes(), &state)?;
        let of_wind = margin.zip_map(&spin, |margin, spin| margin * (2.0 * spin - margin) / 2.0);
        assert!((of_data - of_wind).amax() < 1e-12);
        Ok(())
    }
}
