//! The operations that are correctly rounded, bit for bit.

use fastrand::Rng;

use super::calculator::{Calculator, cases, is_same, requests};
use super::numbers;

type Operation = (&'static str, fn(f32, f32) -> f32);

fn check(operations: &[Operation], count: usize) {
    let mut calculator = Calculator::new(operations.iter().map(|(phrase, _)| format!("{phrase} .float")));
    for ((phrase, right), seed) in operations.iter().zip(1..) {
        let operands = numbers::pairs(count, seed);
        for (&[x, y], found) in operands.iter().zip(calculator.floats(&format!("{phrase} .float"), &operands))
        {
            let [a, b, got, wanted] = [x, y, found, right(x, y)].map(f32::to_bits);
            assert!(
                is_same(found, right(x, y)),
                "`{phrase}` of {a:08x} {b:08x} is {got:08x}, not {wanted:08x}"
            );
        }
    }
}

#[test]
fn arithmetic_is_correctly_rounded() {
    let operations: [Operation; 6] = [
        ("x fdup f*", |x, _| x * x),
        ("x y f+", |x, y| x + y),
        ("x y f-", |x, y| x - y),
        ("x y f*", |x, y| x * y),
        ("x y f/", |x, y| x / y),
        ("y fsqrt", |_, y| y.sqrt()),
    ];
    check(&operations, cases(6000));
}

#[test]
fn whole_numbers_are_exact() {
    let operations: [Operation; 5] = [
        ("x floor", |x, _| x.floor()),
        ("x fround", |x, _| x.round_ties_even()),
        ("x ftrunc", |x, _| x.trunc()),
        ("double d>f", |x, _| x.to_bits().cast_signed() as f32),
        ("request @ s>f", |x, _| (x.to_bits() as i16).into()),
    ];
    check(&operations, cases(1500));
}

#[test]
fn comparisons_follow_ieee_754() {
    let words = ["f<", "f>", "f=", "f<=", "f>=", "f<>", "fdrop f0<", "fdrop f0=", "fdrop f0>"];
    let phrase = format!("0 {} .cell", words.map(|word| format!("2* x y {word} -")).join(" "));
    let operands = numbers::pairs(cases(1500), 7);
    for (&[x, y], found) in
        operands.iter().zip(Calculator::new([&phrase]).bits(&phrase, &requests(&operands)))
    {
        let truths = [x < y, x > y, x == y, x <= y, x >= y, x != y, x < 0.0, x == 0.0, x > 0.0];
        assert_eq!(found, truths.iter().fold(0, |bits, &truth| 2 * bits + u64::from(truth)), "{x:e} {y:e}");
    }
}

#[test]
fn conversions_are_correctly_rounded() {
    let phrases @ [whole, store, fetch] = [
        "x f>d .double",
        "x answer df!  answer 4 + 2@ swap .double answer 2@ swap .double",
        "request df@ .float",
    ];
    let mut calculator = Calculator::new(phrases);

    let mut operands = numbers::pairs(cases(2000), 11);
    for (&[x, _], found) in operands.iter().zip(calculator.bits(store, &requests(&operands))) {
        let is_right =
            if x.is_nan() { f64::from_bits(found).is_nan() } else { found == f64::from(x).to_bits() };
        assert!(is_right, "`df!` of {x:e} is {found:016x}");
    }

    // Doubles at, beside and between the floats, and others of any size.
    let mut rng = Rng::with_seed(12);
    let mut double = |x: f32| match rng.u8(..4) {
        0 => f64::from_bits(rng.u64(..) | if rng.bool() { 0x7ff << 52 } else { 0 }),
        _ => {
            let next =
                if x.abs() == f32::MAX { f64::from(x) * (1.0 + 0.5f64.powi(24)) } else { x.next_up().into() };
            let point = if rng.bool() { x.into() } else { f64::from(x).midpoint(next) };
            f64::from_bits(point.to_bits().wrapping_add_signed(rng.i64(-1..2) << rng.u8(..30)))
        }
    };
    let doubles: Vec<f64> = operands.iter().map(|&[x, _]| double(x)).collect();
    let bytes: Vec<_> = doubles.iter().map(|double| double.to_le_bytes().into()).collect();
    for (&double, found) in doubles.iter().zip(calculator.bits(fetch, &bytes)) {
        assert!(is_same(f32::from_bits(found as u32), double as f32), "`df@` of {double:e} is {found:08x}");
    }

    operands.retain(|[x, _]| (-(2f32.powi(31))..2f32.powi(32)).contains(x));
    for (&[x, _], found) in operands.iter().zip(calculator.bits(whole, &requests(&operands))) {
        assert_eq!(found as u32, x as i64 as u32, "`f>d` of {x:e}");
    }
}
