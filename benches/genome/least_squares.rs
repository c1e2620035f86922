//! Non-negative least squares, by coordinate descent.

/// An equation: the sum of `terms`, each times its unknown, should be `total`.
pub struct Equation {
    pub terms: Vec<f64>,
    pub total: f64,
}

const MOST_SWEEPS: usize = 1_000_000;

/// The unknowns, none of them negative, that give the least sum of squared errors.
///
/// Each step moves one unknown to its best value with the others held. The problem is convex, so
/// where no step helps is the optimum.
pub fn solve(equations: &[Equation]) -> Vec<f64> {
    let mut unknowns = vec![0.0; equations[0].terms.len()];
    let mut errors = Vec::from_iter(equations.iter().map(|equation| equation.total));
    for _ in 0..MOST_SWEEPS {
        let mut gain = 0.0;
        for (place, unknown) in unknowns.iter_mut().enumerate() {
            let column = || equations.iter().map(|equation| equation.terms[place]);
            let norm: f64 = column().map(|term| term * term).sum();
            let slope: f64 = column().zip(&errors).map(|(term, error)| term * error).sum();
            let step = if norm > 0.0 { (slope / norm).max(-*unknown) } else { 0.0 };
            *unknown += step;
            errors.iter_mut().zip(column()).for_each(|(error, term)| *error -= step * term);
            gain += step * step * norm;
        }
        if gain < 1e-18 {
            return unknowns;
        }
    }
    panic!("the fit does not settle");
}
