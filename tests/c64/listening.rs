//! The pitch and length of notes, measured in the samples that the independent emulator gives.

use std::f64::consts::TAU;

use super::image::Image;
use super::on_zinc64::workshop;
use super::zinc64::Zinc64;

const RATE: f64 = 44_100.0;
/// The default tempo has 150 quarter notes a minute.
const QUARTER: f64 = 0.4;

/// The pitch of a note that is this many semitones above the A of 440 Hz.
fn hertz(semitones: i32) -> f64 {
    440.0 * 2_f64.powf(f64::from(semitones) / 12.0)
}

/// The stretches that are loud, as the time each starts and its samples.
fn notes(samples: &[f64]) -> Vec<(f64, &[f64])> {
    const WINDOW: usize = 220;
    let swing = |window: &[f64]| {
        window.iter().copied().fold(f64::MIN, f64::max) - window.iter().copied().fold(f64::MAX, f64::min)
    };
    let loud: Vec<_> = samples.as_chunks::<WINDOW>().0.iter().map(|window| swing(window) > 1000.0).collect();
    let (mut notes, mut start) = (Vec::new(), 0);
    for run in loud.chunk_by(|a, b| a == b) {
        // A change of volume makes a click, which is shorter than any note.
        if run[0] && run.len() > 5 {
            notes.push((start as f64 / RATE, &samples[start..][..run.len() * WINDOW]));
        }
        start += run.len() * WINDOW;
    }
    notes
}

/// The frequency of a simple wave, from the times at which it rises through its mean.
fn pitch(samples: &[f64]) -> f64 {
    let samples = &samples[samples.len() / 4..samples.len() * 3 / 4];
    let mean = samples.iter().sum::<f64>() / samples.len() as f64;
    let rises: Vec<_> =
        (1..samples.len()).filter(|&at| samples[at - 1] < mean && samples[at] >= mean).collect();
    (rises.len() - 1) as f64 * RATE / (rises[rises.len() - 1] - rises[0]) as f64
}

/// The amplitude of one frequency in the tenth of a second from a time.
fn strength(samples: &[f64], time: f64, hertz: f64) -> f64 {
    let samples = &samples[(time * RATE) as usize..][..4410];
    let part = |wave: fn(f64) -> f64| -> f64 {
        let weight = |at: f64| (1.0 - (TAU * at / 4410.0).cos()) * wave(TAU * hertz * at / RATE);
        samples.iter().zip(0..).map(|(sample, at)| sample * weight(f64::from(at))).sum()
    };
    part(f64::sin).hypot(part(f64::cos)) / 2205.0
}

/// Each of these notes must be far stronger than the semitones beside it.
#[track_caller]
fn assert_chord(samples: &[f64], time: f64, chord: &[i32]) {
    for &note in chord {
        let [below, at, above] = [-1, 0, 1].map(|step| strength(samples, time, hertz(note + step)));
        assert!(at > 200.0 && at > 2.0 * below.max(above), "{note} at {time} s: {below} {at} {above}");
    }
}

fn record(machine: &mut Zinc64, line: &str) -> Vec<f64> {
    machine.type_keys(line).sound();
    machine.type_keys("⏎").run(10);
    machine.sound()
}

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_notes_have_their_pitch_and_length() {
    let tune = "a >c+8 r8 l8 <e-. r16 g&g2 o6 b12 t75 o3 a4";
    // The pitch, the start and the length, in quarter notes of the first tempo.
    let expected =
        [(0, 0.0, 1.0), (4, 1.0, 0.5), (-6, 2.0, 0.75), (-2, 3.0, 2.5), (26, 5.5, 0.333), (-12, 5.833, 2.0)];
    for model in ["pal", "ntsc"] {
        let mut machine = workshop(model);
        let samples = record(&mut machine, &format!("0 0 15 0 adsr! s\" {tune}\" 0 0 0 0 play-mml"));
        let notes = notes(&samples);
        assert_eq!(notes.len(), expected.len(), "{model}");
        for (&(time, sound), (note, start, length)) in notes.iter().zip(expected) {
            let cents = 1200.0 * (pitch(sound) / hertz(note)).log2();
            let late = time - notes[0].0 - start * QUARTER;
            let short = length * QUARTER - sound.len() as f64 / RATE;
            let good = cents.abs() < 5.0 && late.abs() < 0.025 && (0.0..0.085).contains(&short);
            assert!(good, "{model}, note {note}: {cents} cents off, {late} s late, {short} s short");
        }
    }
}

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_three_voices_keep_together_and_restore_silences_them() {
    let mut machine = workshop("pal");
    machine.type_keys(": tune s\" o5 c2 d2\" s\" o5 l8 eeee f2\" s\" o5 g2. b\" play-mml ;⏎");
    let samples = record(&mut machine, "tune");
    let start = notes(&samples)[0].0;
    for (time, chord) in [(0.05, [3, 7, 10]), (0.9, [5, 8, 10]), (1.3, [5, 8, 14])] {
        assert_chord(&samples, start + time, &chord);
    }
    machine.type_keys("tune").ask("type 13");
    machine.run(30);
    machine.ask("restore");
    machine.await_text("interrupted");
    let samples = record(&mut machine, "s\" a1\" 0 0 0 0 play-mml");
    assert_chord(&samples, 1.0, &[0]);
    assert!(strength(&samples, 1.0, hertz(10)) < 20.0, "the third voice still sounds");
}

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_the_example_plays_its_round() {
    let image = Image::c64("examples/c64/mmldemo.fs --entry mmldemo --bare --strip --format crt", "");
    let mut machine = Zinc64::start("pal", &image);
    machine.run(400);
    let samples = machine.sound();
    let start = notes(&samples)[0].0;
    for (beat, chord) in [(0, &[-4][..]), (1, &[-2]), (2, &[0]), (3, &[-4]), (10, &[3, -12])] {
        assert_chord(&samples, start + f64::from(beat) * QUARTER + 0.1, chord);
    }
}
