//! What a screen shows, and the PNG file of that.

use png::{BitDepth, ColorType, Encoder};

pub struct Picture {
    pub width: usize,
    /// Row by row, an index into the palette.
    pub pixels: Vec<u8>,
    /// Each colour as 0xRRGGBB.
    pub palette: &'static [u32],
}

impl Picture {
    /// `colour` gives that of the pixel in a column and a row.
    pub fn of(
        (width, height): (usize, usize),
        palette: &'static [u32],
        colour: impl Fn(usize, usize) -> u8,
    ) -> Self {
        let pixels = (0..width * height).map(|index| colour(index % width, index / width)).collect();
        Self { width, pixels, palette }
    }

    pub fn png(&self) -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder = Encoder::new(&mut file, self.width as u32, (self.pixels.len() / self.width) as u32);
        encoder.set_color(ColorType::Indexed);
        encoder.set_depth(BitDepth::Eight);
        encoder.set_palette(Vec::from_iter(
            self.palette.iter().flat_map(|colour| colour.to_be_bytes().into_iter().skip(1)),
        ));
        let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(&self.pixels));
        written.expect("the pixels fill the picture");
        file
    }
}
