//! The functions, against Rust's in double precision.

use fastrand::Rng;

use super::calculator::{Calculator, cases, is_same};
use super::numbers;

/// In units of the last place. A correctly rounded result is within half of one.
const MOST_ERROR: f64 = 1.0;

/// A phrase, what it should give, and where most of its arguments should lie.
type Function = (&'static str, fn(f64, f64) -> f64, f32);

fn error(found: f32, right: f64) -> f64 {
    let nearest = right as f32;
    if is_same(found, nearest) && (!nearest.is_finite() || nearest == 0.0) {
        return 0.0;
    } else if found.is_nan() || right.is_nan() || found.is_sign_negative() != right.is_sign_negative() {
        return f64::INFINITY;
    }
    let bounded = |number: f64| number.abs().min(2f64.powi(128));
    let binade = bounded(right).log2().floor().clamp(-126.0, 127.0);
    (bounded(found.into()) - bounded(right)).abs() / (binade - 23.0).exp2()
}

fn arguments(rng: &mut Rng, reach: f32) -> [f32; 2] {
    let mut within =
        |reach: f32| (rng.f32() * 2.0 - 1.0) * reach * if rng.bool() { 1.0 } else { rng.f32().powi(6) };
    let [x, y, near_one] = [within(reach), within(reach), 1.0 + within(0.5)];
    match rng.u8(..8) {
        0 => numbers::pair(rng),
        // A power near the end of the range magnifies the error of its logarithm most.
        1 => [near_one, (rng.f32() * 190.0 - 102.0) / near_one.ln()],
        2 => [(numbers::bits(rng) >> 8) as f32 * std::f32::consts::FRAC_PI_2, y],
        3 => [x, y.round()],
        _ => [x, y],
    }
}

fn check(functions: &[Function]) {
    let mut calculator = Calculator::new(functions.iter().map(|(phrase, ..)| format!("{phrase} .float")));
    for ((phrase, right, reach), seed) in functions.iter().zip(31..) {
        let mut rng = Rng::with_seed(seed);
        let mut operands = numbers::pairs(0, seed);
        operands.dedup_by(|[one, _], [other, _]| !phrase.contains('y') && is_same(*one, *other));
        operands.extend((0..cases(500)).map(|_| arguments(&mut rng, *reach)));
        let mut worst = 0f64;
        for (&[x, y], found) in operands.iter().zip(calculator.floats(&format!("{phrase} .float"), &operands))
        {
            let right = right(x.into(), y.into());
            worst = worst.max(error(found, right));
            assert!(worst <= MOST_ERROR, "`{phrase}` of {x:e} {y:e} is {found:e}, not {right:e}");
        }
        println!("`{phrase}` is within {worst:.2} units");
    }
}

#[test]
fn the_circular_functions_are_within_a_unit() {
    check(&[
        ("x fsin", |x, _| x.sin(), 20.0),
        ("x fcos", |x, _| x.cos(), 20.0),
        ("x fsincos fdrop", |x, _| x.sin(), 20.0),
        ("x fsincos fnip", |x, _| x.cos(), 20.0),
        ("x ftan", |x, _| x.tan(), 20.0),
        ("x fasin", |x, _| x.asin(), 1.0),
        ("x facos", |x, _| x.acos(), 1.0),
        ("x fatan", |x, _| x.atan(), 4.0),
        ("x y fatan2", f64::atan2, 4.0),
    ]);
}

#[test]
fn powers_and_logarithms_are_within_a_unit() {
    check(&[
        ("x fexp", |x, _| x.exp(), 105.0),
        ("x fexpm1", |x, _| x.exp_m1(), 4.0),
        ("x falog", |x, _| 10f64.powf(x), 46.0),
        ("x fln", |x, _| x.ln(), 4.0),
        ("x flnp1", |x, _| x.ln_1p(), 1.0),
        ("x flog", |x, _| x.log10(), 4.0),
        ("x y f**", f64::powf, 30.0),
    ]);
}

#[test]
fn the_hyperbolic_functions_are_within_a_unit() {
    check(&[
        ("x fsinh", |x, _| x.sinh(), 90.0),
        ("x fcosh", |x, _| x.cosh(), 90.0),
        ("x ftanh", |x, _| x.tanh(), 10.0),
        ("x fasinh", |x, _| x.asinh(), 4.0),
        ("x facosh", |x, _| x.acosh(), 4.0),
        // Rust's own loses digits near -1.
        ("x fatanh", |x, _| x.abs().atanh().copysign(x), 1.0),
    ]);
}
