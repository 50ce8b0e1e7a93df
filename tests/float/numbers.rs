//! Seeded operands, weighted towards where arithmetic goes wrong.

use fastrand::Rng;

const SIGN: u32 = 1 << 31;
const FRACTION: u32 = (1 << 23) - 1;
pub const SPECIAL: [f32; 12] = [
    0.0,
    f32::INFINITY,
    f32::NAN,
    1.0,
    0.5,
    2.0,
    3.0,
    f32::MAX,
    f32::MIN_POSITIVE,
    f32::from_bits(1),
    f32::from_bits(FRACTION),
    f32::EPSILON,
];

/// Few bits, or long runs of them, make for exact results, ties and long carries.
pub fn bits(rng: &mut Rng) -> u32 {
    match rng.u8(..7) {
        0 => rng.u32(..) << rng.u32(..24),
        1 => rng.u32(..) >> rng.u32(8..32),
        2 => !(rng.u32(..) >> rng.u32(8..32)),
        3 => (0..rng.u8(..4)).fold(0, |bits, _| bits | 1 << rng.u32(..24)),
        4 => (0..rng.u8(1..4)).fold(0, |bits, _| bits ^ u32::MAX << rng.u32(..24)),
        _ => rng.u32(..),
    }
}

fn with_exponent(rng: &mut Rng, exponent: i32) -> f32 {
    f32::from_bits(rng.u32(..) & SIGN | (exponent.clamp(0, 254) as u32) << 23 | bits(rng) & FRACTION)
}

pub fn number(rng: &mut Rng) -> f32 {
    let exponent = match rng.u8(..12) {
        0 => return SPECIAL[rng.usize(..SPECIAL.len())].copysign(rng.f32() - 0.5),
        1 | 2 => rng.i32(-2..3),
        3 => rng.i32(250..255),
        4..8 => rng.i32(115..160),
        _ => rng.i32(0..255),
    };
    with_exponent(rng, exponent)
}

/// The second often cancels the first, overlaps its last bits, or takes a product or quotient to the end of the range.
pub fn pair(rng: &mut Rng) -> [f32; 2] {
    let first = number(rng);
    let exponent = (first.to_bits() >> 23 & 0xff) as i32;
    let edge = if rng.bool() { rng.i32(-26..3) } else { rng.i32(252..257) };
    let exponent = match rng.u8(..8) {
        0 => {
            let near = first.to_bits().wrapping_add_signed(rng.i32(-200..200) >> rng.u8(..8));
            return [first, f32::from_bits(near ^ rng.u32(..) & SIGN)];
        }
        1 => return [first, number(rng)],
        2 => edge + 127 - exponent,
        3 => exponent + 127 - edge,
        4 => exponent + rng.i32(-2..3),
        _ => exponent + rng.i32(-27..28),
    };
    [first, with_exponent(rng, exponent)]
}

/// Every pair of special numbers, and then random ones.
pub fn pairs(count: usize, seed: u64) -> Vec<[f32; 2]> {
    let special = SPECIAL.iter().flat_map(|&number| [number, -number]);
    let all = special.clone().flat_map(|one| special.clone().map(move |other| [one, other]));
    let mut rng = Rng::with_seed(seed);
    all.chain((0..count).map(|_| pair(&mut rng))).collect()
}
