//! The real two-dimensional FFT, and the derivatives that it gives.

use std::fmt;
use std::sync::Arc;

use nalgebra::{Complex, DMatrix};
use rayon::prelude::*;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use rustfft::FftPlanner;

use super::{Grid, Spectrum, Wave};
use crate::{Result, require};

/// Below this number of points threads cost more than they save.
const PARALLEL_POINTS: usize = 512 * 512;
/// Lines are transposed this many at a time, so that each line of the cache is fetched once.
const BLOCK: usize = 8;
const SIZED: &str = "the buffers were sized for this plan";

/// Transforms between fields and spectra on one [`Grid`], with the workspace that they need.
///
/// [`forward`](Self::forward) and [`inverse`](Self::inverse) allocate nothing. From 512 × 512
/// points up they use the threads of the rayon pool in which the `Fft` was made; the result does
/// not depend on how many there are. A clone shares the plans and has a workspace of its own.
///
/// ```
/// use std::f64::consts::TAU;
/// use modes::plane::{Fft, Grid};
///
/// let grid = Grid::new(16, 8, TAU, TAU)?;
/// let slope = Fft::new(grid).derivative_x(&grid.field(|x, y| (2.0 * x + y).sin()))?;
/// assert!((slope - grid.field(|x, y| 2.0 * (2.0 * x + y).cos())).amax() < 1e-13);
/// # Ok::<(), modes::Error>(())
/// ```
#[derive(Clone)]
pub struct Fft {
    grid: Grid,
    forward_x: Arc<dyn RealToComplex<f64>>,
    inverse_x: Arc<dyn ComplexToReal<f64>>,
    forward_y: Arc<dyn rustfft::Fft<f64>>,
    inverse_y: Arc<dyn rustfft::Fft<f64>>,
    /// How many wavenumbers along x count, from the mean up.
    kept_x: usize,
    /// The field when it has been transformed along x only.
    halfway: Vec<Complex<f64>>,
    /// One for each thread.
    workspaces: Vec<Workspace>,
}

#[derive(Clone)]
struct Workspace {
    line: Vec<f64>,
    block: Vec<Complex<f64>>,
    scratch: Vec<Complex<f64>>,
}

impl Fft {
    /// Plans the transforms.
    pub fn new(grid: Grid) -> Self {
        let ((points_x, points_y), (_, waves_x)) = (grid.shape(), grid.spectrum_shape());
        let (mut real, mut complex) = (RealFftPlanner::new(), FftPlanner::new());
        let (forward_x, inverse_x) =
            (real.plan_fft_forward(points_x), real.plan_fft_inverse(points_x));
        let (forward_y, inverse_y) =
            (complex.plan_fft_forward(points_y), complex.plan_fft_inverse(points_y));
        let scratch = (forward_x.get_scratch_len().max(inverse_x.get_scratch_len()))
            .max(forward_y.get_inplace_scratch_len().max(inverse_y.get_inplace_scratch_len()));
        let workspace = Workspace {
            line: vec![0.0; points_x],
            block: vec![Complex::ZERO; BLOCK * waves_x],
            scratch: vec![Complex::ZERO; scratch],
        };
        let threads =
            if points_x * points_y < PARALLEL_POINTS { 1 } else { rayon::current_num_threads() };
        Self {
            grid,
            forward_x,
            inverse_x,
            forward_y,
            inverse_y,
            kept_x: waves_x,
            halfway: vec![Complex::ZERO; waves_x * points_y],
            workspaces: vec![workspace; threads],
        }
    }

    /// Takes every wave with more than `wavelengths` along *x* to be zero, in both directions of
    /// the transform, and saves the work on it. A de-aliased model can skip a third of them.
    #[must_use]
    pub fn truncated_x(self, wavelengths: usize) -> Self {
        Self { kept_x: wavelengths.saturating_add(1).min(self.kept_x), ..self }
    }

    /// The grid that it was planned for.
    pub fn grid(&self) -> Grid {
        self.grid
    }

    /// Overwrites `spectrum` with the coefficients of `field`.
    ///
    /// # Errors
    /// A shape is not the grid's, or the field is not finite.
    pub fn forward(&mut self, field: &DMatrix<f64>, spectrum: &mut Spectrum) -> Result<()> {
        self.require_shapes(field, spectrum)?;
        require::all_finite("a field", field.as_slice())?;
        let ((points_x, points_y), (_, waves_x)) = (field.shape(), spectrum.shape());
        let scale = 1.0 / field.len() as f64;
        let Self { forward_x, forward_y, halfway, workspaces, .. } = self;

        in_blocks(workspaces, halfway, waves_x, |Workspace { line, scratch, .. }, first, block| {
            let lines = field.as_slice()[first * points_x..].chunks_exact(points_x);
            for (coefficients, values) in block.chunks_exact_mut(waves_x).zip(lines) {
                line.iter_mut().zip(values).for_each(|(scaled, value)| *scaled = scale * value);
                forward_x.process_with_scratch(line, coefficients, scratch).expect(SIZED);
            }
        });
        let (kept, dropped) = spectrum.as_mut_slice().split_at_mut(self.kept_x * points_y);
        dropped.fill(Complex::ZERO);
        in_blocks(workspaces, kept, points_y, |workspace, first, block| {
            transpose(halfway, waves_x, first, block, points_y);
            forward_y.process_with_scratch(block, &mut workspace.scratch);
        });
        Ok(())
    }

    /// Overwrites `field` with the sum of the waves in `spectrum`.
    ///
    /// # Errors
    /// A shape is not the grid's, or the sum is not finite.
    pub fn inverse(&mut self, spectrum: &Spectrum, field: &mut DMatrix<f64>) -> Result<()> {
        self.require_shapes(field, spectrum)?;
        let ((points_x, points_y), (_, waves_x)) = (field.shape(), spectrum.shape());
        let Self { inverse_x, inverse_y, halfway, workspaces, .. } = self;

        let (kept_x, halfway) = (self.kept_x, &mut halfway[..self.kept_x * points_y]);
        in_blocks(workspaces, halfway, points_y, |workspace, first, block| {
            block.copy_from_slice(&spectrum.as_slice()[first * points_y..][..block.len()]);
            inverse_y.process_with_scratch(block, &mut workspace.scratch);
        });
        in_blocks(workspaces, field.as_mut_slice(), points_x, |workspace, first, lines| {
            let block = &mut workspace.block[..lines.len() / points_x * waves_x];
            transpose(halfway, points_y, first, block, waves_x);
            for (waves, line) in block.chunks_exact_mut(waves_x).zip(lines.chunks_mut(points_x)) {
                waves[kept_x..].fill(Complex::ZERO);
                // In a real field these two are real, but for round-off.
                (waves[0].im, waves[waves_x - 1].im) = (0.0, 0.0);
                inverse_x.process_with_scratch(waves, line, &mut workspace.scratch).expect(SIZED);
            }
        });
        require::all_finite("the sum of a spectrum", field.as_slice())
    }

    /// [`forward`](Self::forward), into a new spectrum.
    ///
    /// # Errors
    /// The field is not on the grid, or not finite.
    pub fn spectrum(&mut self, field: &DMatrix<f64>) -> Result<Spectrum> {
        let mut spectrum = self.grid.zero_spectrum();
        self.forward(field, &mut spectrum).map(|()| spectrum)
    }

    /// [`inverse`](Self::inverse), into a new field.
    ///
    /// # Errors
    /// The spectrum is not the grid's, or not finite.
    pub fn field(&mut self, spectrum: &Spectrum) -> Result<DMatrix<f64>> {
        let mut field = self.grid.zero_field();
        self.inverse(spectrum, &mut field).map(|()| field)
    }

    /// The field with each wave multiplied by a real or complex factor. Any linear operator with
    /// constant coefficients, or its inverse, is of this kind.
    ///
    /// # Errors
    /// The field is not on the grid, or it or a factor is not finite.
    pub fn multiply<Factor: Into<Complex<f64>>>(
        &mut self,
        field: &DMatrix<f64>,
        factor: impl Fn(&Wave) -> Factor,
    ) -> Result<DMatrix<f64>> {
        let mut spectrum = self.spectrum(field)?;
        for (coefficient, wave) in spectrum.as_mut_slice().iter_mut().zip(self.grid.waves()) {
            *coefficient *= factor(&wave).into();
        }
        self.field(&spectrum)
    }

    /// ∂/∂*x* of a field.
    ///
    /// # Errors
    /// The field is not on the grid, or not finite.
    pub fn derivative_x(&mut self, field: &DMatrix<f64>) -> Result<DMatrix<f64>> {
        self.multiply(field, Wave::derivative_x)
    }

    /// ∂/∂*y* of a field.
    ///
    /// # Errors
    /// The field is not on the grid, or not finite.
    pub fn derivative_y(&mut self, field: &DMatrix<f64>) -> Result<DMatrix<f64>> {
        self.multiply(field, Wave::derivative_y)
    }

    /// [∂/∂*x*, ∂/∂*y*] of a field.
    ///
    /// # Errors
    /// The field is not on the grid, or not finite.
    pub fn gradient(&mut self, field: &DMatrix<f64>) -> Result<[DMatrix<f64>; 2]> {
        Ok([self.derivative_x(field)?, self.derivative_y(field)?])
    }

    /// ∇² of a field.
    ///
    /// # Errors
    /// The field is not on the grid, or not finite.
    pub fn laplacian(&mut self, field: &DMatrix<f64>) -> Result<DMatrix<f64>> {
        self.multiply(field, Wave::laplacian)
    }

    /// The field of zero mean whose Laplacian is the given field less its mean.
    ///
    /// # Errors
    /// The field is not on the grid, or not finite.
    pub fn inverse_laplacian(&mut self, field: &DMatrix<f64>) -> Result<DMatrix<f64>> {
        self.multiply(field, Wave::inverse_laplacian)
    }

    fn require_shapes(&self, field: &DMatrix<f64>, spectrum: &Spectrum) -> Result<()> {
        require::shape("a field", field.shape(), self.grid.shape())?;
        require::shape("a spectrum", spectrum.shape(), self.grid.spectrum_shape())
    }
}

impl fmt::Debug for Fft {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Fft").field("grid", &self.grid).finish_non_exhaustive()
    }
}

/// Shares the lines of `data` among the workspaces, and calls `work` on each block of lines with
/// the index of its first.
fn in_blocks<T: Send>(
    workspaces: &mut [Workspace],
    data: &mut [T],
    line_length: usize,
    work: impl Fn(&mut Workspace, usize, &mut [T]) + Sync,
) {
    let lines_each = (data.len() / line_length).div_ceil(workspaces.len());
    let run = |(share, (workspace, lines)): (usize, (&mut Workspace, &mut [T]))| {
        for (index, block) in lines.chunks_mut(BLOCK * line_length).enumerate() {
            work(workspace, share * lines_each + index * BLOCK, block);
        }
    };
    if let [only] = workspaces {
        run((0, (only, data)));
    } else {
        let shares = data.par_chunks_mut(lines_each * line_length);
        workspaces.par_iter_mut().zip(shares).enumerate().for_each(run);
    }
}

/// Begins the lines of `block` with entries `first`, `first + 1`, … of each line of `source`.
fn transpose(
    source: &[Complex<f64>],
    line_length: usize,
    first: usize,
    block: &mut [Complex<f64>],
    block_line_length: usize,
) {
    let width = block.len() / block_line_length;
    for (index, line) in source.chunks_exact(line_length).enumerate() {
        for (offset, &entry) in line[first..first + width].iter().enumerate() {
            block[offset * block_line_length + index] = entry;
        }
    }
}
