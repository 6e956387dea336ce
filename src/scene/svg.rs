//! Writes a picture as SVG.

use std::fmt::{self, Display, Write};

use quick_xml::escape::escape;

use super::font::Face;
use super::picture::{Mark, Picture};
use super::shape::{Form, Spot, arrow_corners};
use super::theme::{Rgb, size};

impl Picture {
    pub fn to_svg(&self) -> String {
        let mut svg = String::new();
        self.write_svg(&mut svg).expect("writing to a string cannot fail");
        svg
    }

    fn write_svg(&self, svg: &mut String) -> fmt::Result {
        let [x, y, width, height] =
            [self.page.left, self.page.top, self.page.width(), self.page.height()].map(Number);
        writeln!(svg, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        write!(svg, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        write!(svg, r#"viewBox="{x} {y} {width} {height}" stroke-linejoin="round" stroke-linecap="round" "#)?;
        writeln!(
            svg,
            r#"font-family="Inter, Helvetica, Arial, sans-serif" font-weight="500" xml:space="preserve">"#
        )?;
        writeln!(
            svg,
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{}"/>"#,
            Colour(self.paper)
        )?;
        self.marks.iter().try_for_each(|mark| write_mark(svg, mark))?;
        writeln!(svg, "</svg>")
    }
}

fn write_mark(svg: &mut String, mark: &Mark) -> fmt::Result {
    let colour = Colour(mark.colour);
    match &mark.form {
        Form::Line { from, to, width } if from == to => {
            let [x, y, radius] = [from.x, from.y, width / 2.0].map(Number);
            writeln!(svg, r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="{colour}"/>"#)
        }
        Form::Line { from, to, width } => {
            let (points, width) = (Points(&[*from, *to]), Number(*width));
            write!(svg, r#"<polyline points="{points}" stroke="{colour}" stroke-width="{width}""#)?;
            if let Some(phase) = mark.dash_phase {
                let [dash, space, phase] = [size::DASH, size::DASH_PERIOD - size::DASH, phase].map(Number);
                write!(
                    svg,
                    r#" stroke-linecap="butt" stroke-dasharray="{dash} {space}" stroke-dashoffset="{phase}""#
                )?;
            }
            writeln!(svg, "/>")
        }
        Form::Outline { points, width } => {
            let (points, width) = (Points(points), Number(*width));
            writeln!(
                svg,
                r#"<polygon points="{points}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#
            )
        }
        Form::Fill { points } => writeln!(svg, r#"<polygon points="{}" fill="{colour}"/>"#, Points(points)),
        Form::Arrow { base, tip, width } => {
            writeln!(
                svg,
                r#"<polygon points="{}" fill="{colour}"/>"#,
                Points(&arrow_corners(*base, *tip, *width))
            )
        }
        Form::Text { start, size, face, upright, text } => {
            // The stated length keeps the text in its box where a viewer has to use another font.
            let [x, y, size, length] = [start.x, start.y, *size, face.width(text) * size].map(Number);
            write!(svg, r#"<text x="{x}" y="{y}" font-size="{size}" fill="{colour}" "#)?;
            write!(svg, r#"textLength="{length}" lengthAdjust="spacingAndGlyphs""#)?;
            match face {
                Face::Sans => {}
                Face::Bold => write!(svg, r#" font-weight="700""#)?,
                Face::Mono => write!(svg, r#" font-family="JetBrains Mono, Menlo, Consolas, monospace""#)?,
            }
            if *upright {
                write!(svg, r#" transform="rotate(-90 {x} {y})""#)?;
            }
            let allowed_in_xml =
                text.replace(|letter: char| letter < ' ' || matches!(letter, '\u{FFFE}' | '\u{FFFF}'), " ");
            writeln!(svg, ">{}</text>", escape(allowed_in_xml))
        }
    }
}

/// A number with at most two decimals.
#[derive(Clone, Copy)]
struct Number(f32);

impl Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        // Adding zero turns -0 into 0.
        write!(formatter, "{}", (f64::from(self.0) * 100.0).round() / 100.0 + 0.0)
    }
}

struct Points<'a>(&'a [Spot]);

impl Display for Points<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(index, spot)| {
            write!(formatter, "{}{},{}", if index == 0 { "" } else { " " }, Number(spot.x), Number(spot.y))
        })
    }
}

struct Colour(Rgb);

impl Display for Colour {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")
    }
}
