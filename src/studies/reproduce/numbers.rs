//! Means, rounding and linear regression.

/// NaN for no values.
pub(super) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// Three significant digits, without trailing zeros.
pub(super) fn rounded(value: f64) -> String {
    let decimals = (2.0 - value.abs().log10().floor()).clamp(0.0, 6.0) as usize;
    let text = format!("{value:.decimals$}");
    let text = if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0" } else { text }.to_owned()
}

/// The least-squares line through some points. All NaN if they do not determine one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub intercept: f64,
    pub slope: f64,
    /// The share of the variance that the line explains.
    pub r_squared: f64,
}

impl Line {
    pub fn through(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let (xs, ys): (Vec<f64>, Vec<f64>) = points.into_iter().unzip();
        let (mean_x, mean_y) = (mean(&xs), mean(&ys));
        let [xx, xy, yy] = xs.iter().zip(&ys).fold([0.0; 3], |[xx, xy, yy], (x, y)| {
            let (x, y) = (x - mean_x, y - mean_y);
            [xx + x * x, xy + x * y, yy + y * y]
        });
        let slope = xy / xx;
        Self { intercept: mean_y - slope * mean_x, slope, r_squared: xy * xy / (xx * yy) }
    }

    pub fn at(&self, x: f64) -> f64 {
        self.intercept + self.slope * x
    }
}
