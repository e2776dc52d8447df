//! A number measured once in each case.

use chapter::{Value, fixed};

pub struct Sample(pub Vec<f64>);

impl Sample {
    pub fn mean(&self) -> f64 {
        self.0.iter().sum::<f64>() / self.0.len() as f64
    }

    /// The standard error of the mean.
    pub fn uncertainty(&self) -> f64 {
        let (mean, count) = (self.mean(), self.0.len() as f64);
        (self.0.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / (count * (count - 1.0))).sqrt()
    }

    /// The mean, in standard errors.
    pub fn significance(&self) -> f64 {
        self.mean() / self.uncertainty()
    }

    /// The difference from another sample, case by case.
    pub fn less(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(ours, theirs)| ours - theirs).collect())
    }

    /// The mean and its standard error.
    pub fn quoted(&self, decimals: usize) -> Value {
        format!(
            "{}\u{a0}±\u{a0}{}",
            fixed(self.mean(), decimals),
            fixed(self.uncertainty(), decimals)
        )
        .into()
    }
}
