//! A weight distribution, as bars on a logarithmic scale.

use anyhow::Result;
use codeword::analysis::BigUint;
use plotters::prelude::*;

const SIZE: (u32, u32) = (900, 520);
const LONGEST_TITLE: usize = 60;
const BAR: RGBColor = RGBColor(0x1f, 0x5f, 0xa8);
/// Where the bars begin, so that a count of 1 has one too.
const FLOOR: f64 = 0.06;

fn logarithm(count: &BigUint) -> f64 {
    let shift = count.bits().saturating_sub(63);
    (u64::try_from(count >> shift).unwrap_or(u64::MAX) as f64).log10() + shift as f64 * std::f64::consts::LOG10_2
}

fn power_of_ten(exponent: f64) -> String {
    let raised = |digit: char| digit.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize));
    match exponent {
        _ if exponent < 0.0 || exponent.fract() != 0.0 => String::new(),
        ..4.0 => 10f64.powf(exponent).to_string(),
        _ => "10".chars().chain(exponent.to_string().chars().filter_map(raised)).collect(),
    }
}

pub fn weights(spec: &str, counts: &[BigUint]) -> Result<String> {
    let bars: Vec<_> = (0..)
        .zip(counts)
        .filter(|(_, count)| **count != BigUint::ZERO)
        .map(|(weight, count)| (f64::from(weight), logarithm(count)))
        .collect();
    let (length, top) = ((counts.len() - 1) as f64, bars.iter().map(|bar| bar.1).fold(1.0, f64::max));
    let (margin, floor, mut picture) = (0.6 + length / 100.0, -FLOOR * top, String::new());
    let name: String = spec.chars().take(LONGEST_TITLE).chain(spec.chars().nth(LONGEST_TITLE).map(|_| '…')).collect();
    let area = SVGBackend::with_string(&mut picture, SIZE).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(format!("The weights of {name}"), ("sans-serif", 24))
        .margin(18)
        .x_label_area_size(50)
        .y_label_area_size(80)
        .build_cartesian_2d(-margin..length + margin, floor..top * 1.04)?;
    chart
        .configure_mesh()
        .disable_x_mesh()
        .max_light_lines(0)
        .x_labels(counts.len().min(17) + 1)
        .y_labels((top as usize + 2).min(12))
        .x_label_formatter(&|&weight| {
            if weight.fract() == 0.0 && (0.0..=length).contains(&weight) {
                weight.abs().to_string()
            } else {
                String::new()
            }
        })
        .y_label_formatter(&|&exponent| power_of_ten(exponent))
        .x_desc("weight")
        .y_desc("codewords")
        .label_style(("sans-serif", 17))
        .draw()?;
    // Gaps of less than a pixel or two would come and go, and a bar is at least one wide.
    let half = if length > 100.0 { (length / f64::from(SIZE.0)).max(0.5) } else { 0.38 };
    chart
        .draw_series(bars.iter().map(|&(weight, height)| {
            Rectangle::new([(weight - half, floor), (weight + half, height)], BAR.filled())
        }))?;
    area.present()?;
    drop((chart, area));
    Ok(picture)
}
