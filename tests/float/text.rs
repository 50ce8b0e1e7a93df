//! Reading and printing, against Rust's own, which are exact.

use fastrand::Rng;

use super::calculator::{Calculator, cases, requests};
use super::numbers;
use crate::support::{Console, built};

/// A number as people write it, or one that is at or beside the point halfway between two floats.
fn text(rng: &mut Rng) -> String {
    let number = std::iter::repeat_with(|| numbers::number(rng)).find(|number| number.is_finite()).unwrap();
    let next = if number.abs() == f32::MAX {
        2f64.powi(128).copysign(number.into())
    } else {
        number.next_up().into()
    };
    let half = f64::from(number).midpoint(next);
    match rng.u8(..8) {
        0 => format!("{half:.120e}"),
        1 => format!("{half:.120e}").replace("0e", "1e"),
        2 => format!("{half:.*e}", rng.usize(7..40)),
        3 => format!("{half:.*}", rng.usize(..60)),
        4 => format!("{}E{:+}", rng.u32(..) >> rng.u8(..32), rng.i32(-60..45)),
        5 => format!("0.{}{}e{}", "0".repeat(rng.usize(..50)), rng.u16(..), rng.i32(-9..90)),
        _ => format!("{number:.*e}", rng.usize(..9)),
    }
}

#[test]
fn text_is_read_with_one_rounding() {
    let phrase = "text >float if .float then";
    let mut rng = Rng::with_seed(21);
    let texts: Vec<String> = (0..cases(900)).map(|_| text(&mut rng)).collect();
    let bytes: Vec<_> = texts.iter().map(|text| text.as_bytes().into()).collect();
    for (text, found) in texts.iter().zip(Calculator::new([phrase]).bits(phrase, &bytes)) {
        assert_eq!(found as u32, text.parse::<f32>().unwrap().to_bits(), "{text}");
    }
}

#[test]
fn digits_are_exact_and_read_back() {
    let phrases @ [represent, print] = [
        "x answer request 4 + c@ represent . . . answer request 4 + c@ type",
        "9 set-precision x f. x fs. x fe.",
    ];
    let mut calculator = Calculator::new(phrases);
    let mut rng = Rng::with_seed(22);
    let mut operands = numbers::pairs(cases(900), 23).split_off(500);
    operands.retain(|[x, _]| x.is_finite());
    operands
        .iter_mut()
        .for_each(|[_, digits]| *digits = f32::from_bits(rng.u32(1..=40) >> rng.u8(..3) | 1 << rng.u8(..2)));

    for (&[x, digits], line) in operands.iter().zip(calculator.lines(represent, &requests(&operands))) {
        let right = format!("{:.*e}", digits.to_bits() as usize - 1, x.abs()).replace('.', "");
        let (digits, exponent) = right.split_once('e').unwrap();
        let (sign, exponent) = (-i8::from(x.is_sign_negative()), exponent.parse::<i8>().unwrap() + 1);
        assert_eq!(line, format!("-1 {sign} {exponent} {digits}"), "{x:e}");
    }
    operands.truncate(operands.len() / 3);
    for (&[x, _], line) in operands.iter().zip(calculator.lines(print, &requests(&operands))) {
        let read: Vec<_> = line.split_whitespace().map(|text| text.parse().map(f32::to_bits)).collect();
        assert_eq!(read, vec![Ok(x.to_bits()); 3], "{x:e} is printed as {line}");
        assert_eq!(line.rsplit('E').next().unwrap().trim().parse::<i8>().unwrap() % 3, 0, "{line}");
    }
}

#[test]
fn each_format_has_its_shape() {
    let mut console = Console::boot("py65mon", &built(&super::build("py65mon", include_str!("show.fs"))));
    for (line, printed) in [
        ("1250e show", "1250. 1.250000E3 1.250000E3"),
        ("0.0125e show", "0.0125 1.250000E-2 12.50000E-3"),
        ("-1e 3e f/ show", "-0.3333333 -3.333333E-1 -333.3333E-3"),
        ("0e show -0e f.", "0. 0.000000E0 0.000000E0 -0."),
        ("1e10 show", "10000000000. 1.000000E10 10.00000E9"),
        ("1e99 show -1e99 f. -1e fsqrt f.", "inf inf inf -inf nan"),
        ("3 set-precision 999.6e show", "1000. 1.00E3 1.00E3"),
        ("1 set-precision 250e show", "200. 2.E2 200.E0"),
        ("3 set-precision 1.5e -2e show-stack", "<2> 1.50E0 -2.00E0 <0>"),
        ("1e12 hex fs. decimal", "1.00E12"),
    ] {
        assert_eq!(console.run(line), printed);
    }
}
