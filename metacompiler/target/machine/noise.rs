//! What memory holds at power-on: a seed in, 64 KiB that look random out.

use super::memory::Memory;

/// Arbitrary bytes for every address. A seed gives the same bytes on every host and in every version.
pub fn noise(seed: u64) -> Box<Memory> {
    let mut memory = Box::new([0; 0x1_0000]);
    let mut state = seed;
    for chunk in memory.as_chunks_mut::<8>().0 {
        // The SplitMix64 generator.
        state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (state ^ (state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        chunk.copy_from_slice(&(mixed ^ (mixed >> 31)).to_le_bytes());
    }
    memory
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_fixes_the_bytes() {
        assert_eq!(noise(0)[..8], 0xE220_A839_7B1D_CDAF_u64.to_le_bytes());
        assert_ne!(noise(0)[0xFFF8..], noise(1)[0xFFF8..]);
    }
}
