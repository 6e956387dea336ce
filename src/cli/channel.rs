//! `latchwork channel`: assigns tracks between two rows of pins.

use std::io::{self, Write};
use std::path::PathBuf;

use super::maze::Mode;
use super::outputs::Outputs;
use super::window::Frame;
use super::{Failure, Outcome, export};
use crate::maze::channel::{Channel, Rule};
use crate::maze::{Lesson, Subject};
use crate::scene::{Theme, channel_picture};

const PNG_SCALE: f32 = 2.0;

#[derive(clap::Args)]
pub struct Arguments {
    /// The net at each pin of the top row, such as "1 2 0 3". 0 is no pin
    #[arg(allow_hyphen_values = true)]
    top: String,
    /// The same for the bottom row
    #[arg(allow_hyphen_values = true)]
    bottom: String,
    /// 0 animates, 1 is five times faster, 2 shows the result, and 3 is text only
    #[arg(value_parser = Mode::parse)]
    mode: Option<Mode>,
    /// How tracks are assigned
    #[arg(long, value_name = "NAME", default_value = "constrained")]
    rule: Rule,
    /// Saves the channel and its graphs. It ends in .svg or .png
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    frame: Frame,
}

pub fn run(Arguments { top, bottom, mode, rule, output, frame }: &Arguments) -> Outcome {
    output.as_deref().map_or(Ok(()), export::check_extension)?;
    let mode = Mode::or_usual(*mode, frame, output.is_none())?;
    Outputs::default()
        .check("--output", output.as_deref())?
        .check("--screenshot", frame.screenshot.as_deref())?;
    let channel = Channel::read(top, bottom).map_err(Failure::because)?;
    let routed = channel.assign(*rule);
    if let Some(path) = output {
        export::save(&channel_picture(&channel, &routed, usize::MAX, &Theme::LIGHT), path, PNG_SCALE, true)?;
    }
    if mode != Mode::Text {
        let subject = Subject::Channel { rows: [top.clone(), bottom.clone()], rule: *rule };
        return frame.teach(Lesson { subject, speed: mode.speed() }).map_err(Failure::because);
    }
    let mut out = io::stdout().lock();
    for track in 0..routed.tracks {
        let trunks = routed.trunks.iter().filter(|trunk| trunk.track == Some(track));
        let spans: Vec<String> =
            trunks.map(|it| format!("{} ({}-{})", it.name, it.left() + 1, it.right() + 1)).collect();
        writeln!(out, "Track {}: {}", track + 1, spans.join(", "))?;
    }
    writeln!(out, "{}", routed.verdict(&channel))?;
    if routed.is_sound() { Ok(()) } else { Err(Failure::Input(String::new())) }
}
