//! The innermost loop: every source of a list at every target of another, in the widest vector
//! instructions that the processor turns out to have.

use std::f64::consts::{LN_2, LOG2_E};
use std::slice;

use nalgebra::Vector3;
use pulp::{Arch, Simd, WithSimd, bytemuck};

use crate::region::Target;
use crate::{Correlation, Shape};

/// The number of fields that winds need: *h*, ∇*h* and ∇ψ. A scalar needs only the first.
pub(super) const WITH_GRADIENTS: usize = 7;

/// The amplitudes of the observations at one point, as they act on the random fields *h* and ψ of
/// [`Geostrophic`](crate::Geostrophic).
#[derive(Debug, Clone, Copy)]
pub(super) struct Source {
    pub(super) point: Vector3<f64>,
    /// On *h*.
    pub(super) value: f64,
    /// On ∇*h*.
    pub(super) coupled: Vector3<f64>,
    /// On ∇ψ.
    pub(super) free: Vector3<f64>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Kernel {
    pub(super) shape: Shape,
    /// The reciprocal of the unit of length in the loop.
    pub(super) rate: f64,
}

impl Kernel {
    pub(super) fn new(correlation: &Correlation) -> Self {
        Self { shape: correlation.shape, rate: correlation.rate() }
    }

    pub(super) fn sum<'a, const FIELDS: usize>(
        self,
        sources: impl ExactSizeIterator<Item = &'a Source>,
        targets: &[Target],
        fields: &mut [[f64; FIELDS]],
    ) {
        Arch::new().dispatch(Sum { kernel: self, sources, targets, fields });
    }
}

struct Sum<'a, Sources, const FIELDS: usize> {
    kernel: Kernel,
    sources: Sources,
    targets: &'a [Target],
    fields: &'a mut [[f64; FIELDS]],
}

/// As many sources as a vector has lanes. Lanes that are left over have no strength.
#[derive(Clone, Copy)]
struct Pack<V, const FIELDS: usize> {
    point: [V; 3],
    strengths: [V; FIELDS],
}

// The instructions are enabled only in the function that pulp calls, so all that it uses has to be
// inlined into it. That is why there are plain loops here, and no closures.
impl<'a, Sources, const FIELDS: usize> WithSimd for Sum<'_, Sources, FIELDS>
where
    Sources: ExactSizeIterator<Item = &'a Source>,
{
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (Kernel { shape, rate }, origin) = (self.kernel, self.targets[0].point);
        let zero = simd.splat_f64s(0.0);
        let empty = Pack { point: [zero; 3], strengths: [zero; FIELDS] };
        let mut packs = vec![empty; self.sources.len().div_ceil(S::F64_LANES)];
        for (index, source) in self.sources.enumerate() {
            let (pack, lane) = (&mut packs[index / S::F64_LANES], index % S::F64_LANES);
            lanes::<S, f64>(&mut pack.strengths[0])[lane] = source.value;
            for axis in 0..3 {
                lanes::<S, f64>(&mut pack.point[axis])[lane] =
                    rate * (source.point[axis] - origin[axis]);
                if FIELDS == WITH_GRADIENTS {
                    lanes::<S, f64>(&mut pack.strengths[1 + axis])[lane] =
                        rate * source.coupled[axis];
                    lanes::<S, f64>(&mut pack.strengths[4 + axis])[lane] = rate * source.free[axis];
                }
            }
        }

        for (target, fields) in self.targets.iter().zip(self.fields) {
            let at = rate * (target.point - origin);
            let at = [simd.splat_f64s(at.x), simd.splat_f64s(at.y), simd.splat_f64s(at.z)];
            // Naming the shape in each arm gives each its own loop, with no branch inside.
            let totals = match shape {
                Shape::Gaussian => total(simd, Shape::Gaussian, at, &packs),
                Shape::Soar => total(simd, Shape::Soar, at, &packs),
                Shape::Matern52 => total(simd, Shape::Matern52, at, &packs),
            };
            for field in 0..FIELDS {
                let unit = if field == 0 { 1.0 } else { rate };
                fields[field] = unit * simd.reduce_sum_f64s(totals[field]);
            }
        }
    }
}

#[inline(always)]
fn total<S: Simd, const FIELDS: usize>(
    simd: S,
    shape: Shape,
    at: [S::f64s; 3],
    packs: &[Pack<S::f64s, FIELDS>],
) -> [S::f64s; FIELDS] {
    let mut totals = [simd.splat_f64s(0.0); FIELDS];
    for Pack { point, strengths } in packs {
        let offset = [
            simd.sub_f64s(at[0], point[0]),
            simd.sub_f64s(at[1], point[1]),
            simd.sub_f64s(at[2], point[2]),
        ];
        let [value, fall, bend] = profile(simd, shape, dot(simd, &offset, &offset));
        totals[0] = simd.mul_add_e_f64s(value, strengths[0], totals[0]);
        if FIELDS != WITH_GRADIENTS {
            continue;
        }
        for first in [1, 4] {
            let along = dot(simd, &offset, &strengths[first..]);
            let mut radial = simd.mul_f64s(bend, along);
            if first == 1 {
                totals[0] = simd.mul_add_e_f64s(fall, along, totals[0]);
                radial = simd.mul_add_e_f64s(fall, strengths[0], radial);
            }
            for axis in 0..3 {
                let sum = simd.mul_add_e_f64s(fall, strengths[first + axis], totals[first + axis]);
                totals[first + axis] = simd.sub_f64s(sum, simd.mul_f64s(radial, offset[axis]));
            }
        }
    }
    totals
}

/// μ, −F and G of [`Correlation::profile`], at *s*² and in units of the rate.
#[inline(always)]
fn profile<S: Simd>(simd: S, shape: Shape, squared: S::f64s) -> [S::f64s; 3] {
    if shape == Shape::Gaussian {
        return [exp(simd, simd.mul_f64s(simd.splat_f64s(-0.5), squared)); 3];
    }
    let s = simd.sqrt_f64s(squared);
    let decay = exp(simd, simd.neg_f64s(s));
    let linear = simd.mul_add_e_f64s(s, decay, decay);
    if shape == Shape::Soar {
        let bend = simd.div_f64s(decay, simd.max_f64s(s, simd.splat_f64s(f64::EPSILON)));
        return [linear, decay, bend];
    }
    let third = simd.splat_f64s(1.0 / 3.0);
    let bend = simd.mul_f64s(third, decay);
    [simd.mul_add_e_f64s(squared, bend, linear), simd.mul_f64s(third, linear), bend]
}

#[inline(always)]
fn dot<S: Simd>(simd: S, first: &[S::f64s; 3], second: &[S::f64s]) -> S::f64s {
    let sum = simd.mul_add_e_f64s(first[1], second[1], simd.mul_f64s(first[0], second[0]));
    simd.mul_add_e_f64s(first[2], second[2], sum)
}

/// 1/k!, up to the last that matters for an argument within ½ ln 2 of zero.
const TAYLOR: [f64; 14] = {
    let (mut terms, mut k) = ([1.0; 14], 1);
    while k < terms.len() {
        terms[k] = terms[k - 1] / k as f64;
        k += 1;
    }
    terms
};

/// eˣ for *x* ≤ 0, as 2ⁿ eʳ with a whole number *n* and a small *r*.
#[inline(always)]
fn exp<S: Simd>(simd: S, x: S::f64s) -> S::f64s {
    // Adding 2⁵² rounds to a whole number and leaves it in the lowest bits, here with the bias of
    // an exponent. Shifting them into the exponent's place then makes 2ⁿ.
    let rounder = simd.splat_f64s((1_u64 << 52) as f64 + 1023.0);
    // Far below any precision, and far enough above underflow that no product is subnormal.
    let x = simd.max_f64s(x, simd.splat_f64s(-200.0));
    let mut power = simd.mul_add_e_f64s(x, simd.splat_f64s(LOG2_E), rounder);
    let r = simd.mul_add_e_f64s(simd.sub_f64s(power, rounder), simd.splat_f64s(-LN_2), x);
    for bits in lanes::<S, u64>(&mut power) {
        *bits <<= 52;
    }
    // The even and the odd terms are two chains that the processor can run side by side.
    let squared = simd.mul_f64s(r, r);
    let (mut even, mut odd) = (simd.splat_f64s(TAYLOR[12]), simd.splat_f64s(TAYLOR[13]));
    for pair in (0..6).rev() {
        even = simd.mul_add_e_f64s(even, squared, simd.splat_f64s(TAYLOR[2 * pair]));
        odd = simd.mul_add_e_f64s(odd, squared, simd.splat_f64s(TAYLOR[2 * pair + 1]));
    }
    simd.mul_f64s(power, simd.mul_add_e_f64s(odd, r, even))
}

#[inline(always)]
fn lanes<S: Simd, T: bytemuck::Pod>(vector: &mut S::f64s) -> &mut [T] {
    bytemuck::cast_slice_mut(slice::from_mut(vector))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Position;

    /// Other tests reach only the instructions of the machine that they run on.
    #[test]
    fn with_and_without_vector_instructions_the_sum_is_the_correlation() {
        let zero = Vector3::zeros();
        let sources = [Source { point: zero, value: 1.0, coupled: zero, free: zero }];
        let target = |k: u32| Target::new(0, &Position::plane(0.1 * f64::from(k), 0.0).unwrap());
        let targets: Vec<Target> = (0..3000).map(target).collect();
        for shape in [Shape::Gaussian, Shape::Soar, Shape::Matern52] {
            for arch in [Arch::Scalar, Arch::new()] {
                let correlation = Correlation::new(shape, 3.0).unwrap();
                let (kernel, mut fields) = (Kernel::new(&correlation), vec![[0.0]; targets.len()]);
                let sources = sources.iter();
                arch.dispatch(Sum { kernel, sources, targets: &targets, fields: &mut fields });
                for (target, [sum]) in targets.iter().zip(fields) {
                    let error = sum - correlation.at(target.point.x).unwrap();
                    assert!(error.abs() < 4.0 * f64::EPSILON, "{shape:?} is out by {error}");
                }
            }
        }
    }
}
