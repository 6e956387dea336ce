//! The design as XML: a text that follows the canvas until the user types in it, and is then applied.

use std::ops::Range;
use std::time::Duration;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use super::AppSystems;
use super::commands::Command;
use super::document::{Document, Opened};
use super::entities::area;
use super::pace::Pace;
use super::readouts::Readouts;
use super::revising::{Revised, Reviser, Revising};
use super::selection::Selection;
use super::view::View;
use crate::design::Landmark;
use crate::editor::{Item, Survey, Version};
use crate::text::{Buffer, Rope, Stamp};

/// Typing must pause for this long before the text is checked, and for longer if it is large.
const PAUSE: Duration = Duration::from_millis(350);
const BYTES_FOR_A_SECOND_MORE: f64 = 50e6;
/// More selected items than this are not looked for in the text.
const MOST_BANDS: usize = 64;

pub fn plugin(app: &mut App) {
    app.init_resource::<SourceView>()
        .add_systems(Update, forget.run_if(on_message::<Opened>).in_set(AppSystems::Entities))
        .add_systems(
            Update,
            (apply, finish_survey, start_survey, follow_cursor, follow_selection)
                .chain()
                .after(AppSystems::Simulate)
                .before(AppSystems::Navigate),
        );
}

#[derive(Resource, Default)]
pub struct SourceView {
    pub buffer: Buffer,
    /// The text is only kept up to date while its panel is in sight.
    pub is_shown: bool,
    /// Of the text as it was at `surveyed`.
    pub survey: Survey,
    pub surveyed: Stamp,
    /// The places of what is selected on the canvas, at `surveyed`.
    pub bands: Vec<Range<usize>>,
    /// The panel is to scroll to the cursor.
    pub shows_cursor: bool,
    /// The user has moved the cursor, and the selection is to follow.
    pub has_moved: bool,
    /// The design that the text started from, once there is a text.
    base: Option<Version>,
    is_stale: bool,
    job: Option<Task<(Subject, Survey)>>,
    last_typed: (Stamp, Duration),
    wants_applying: bool,
    applying: Option<(Revising, Stamp)>,
    /// The text as it was when it last could not be applied.
    refused: Option<Stamp>,
    seeks_error: bool,
    /// What `bands` were found for, and whether the survey has changed since.
    followed: (Vec<Landmark>, bool),
}

/// What a survey is of.
enum Subject {
    Design(Rope, Version),
    Typed(Stamp),
}

impl SourceView {
    pub const fn has_text(&self) -> bool {
        self.base.is_some()
    }

    pub const fn is_applying(&self) -> bool {
        self.wants_applying || self.applying.is_some()
    }

    pub const fn is_surveying(&self) -> bool {
        self.job.is_some()
    }

    /// Whether applying the text would take back edits made since the typing began.
    pub fn is_overtaken(&self, document: &Document) -> bool {
        self.buffer.is_modified() && self.base != Some(document.version())
    }

    pub fn is_refused(&self) -> bool {
        self.buffer.is_modified() && self.refused == Some(self.buffer.stamp())
    }

    /// Shows a text as if the user had typed it over the design's.
    pub fn retype(&mut self, document: &Document, text: &str) {
        self.buffer.load(document.editor.draft().into_text().into());
        self.buffer.replace(text);
        self.base = Some(document.version());
        self.seeks_error = true;
    }

    pub const fn apply(&mut self) {
        self.wants_applying = self.buffer.is_modified();
    }

    /// Gives up what was typed. Until the design changes, it can be had back with redo.
    pub fn revert(&mut self) {
        while self.buffer.is_modified() && self.buffer.undo() {}
        self.is_stale |= self.buffer.is_modified();
        self.buffer.accept_as_unmodified();
    }

    /// Moves the cursor to the next mark after it that `is_wanted`, round the end if need be.
    pub fn go_to_mark(&mut self, is_wanted: impl Fn(bool) -> bool) {
        let wanted = self.survey.marks.iter().filter(|mark| is_wanted(mark.is_error));
        let mut starts = wanted.map(|mark| self.buffer.place_now(mark.places.start, self.surveyed));
        if let Some(start) = starts.clone().find(|&start| start > self.buffer.cursor()).or(starts.next()) {
            self.buffer.move_to(start, false);
            self.shows_cursor = true;
        }
    }

    fn landmark_at_cursor(&self) -> Option<&Landmark> {
        let line = self.buffer.line(self.buffer.line_of(self.buffer.cursor()));
        let cursor = self.buffer.cursor().max(line.first_word());
        let (landmarks, now) = (&self.survey.landmarks, |place| self.buffer.place_now(place, self.surveyed));
        let (places, landmark) =
            landmarks[..landmarks.partition_point(|(places, _)| now(places.start) <= cursor)].last()?;
        (cursor <= now(places.end)).then_some(landmark)
    }
}

fn forget(mut source: ResMut<SourceView>) {
    *source = SourceView { is_shown: source.is_shown, shows_cursor: true, ..default() };
}

fn apply(
    mut commands: MessageReader<Command>,
    (mut source, document, mut readouts): (ResMut<SourceView>, Res<Document>, ResMut<Readouts>),
    mut reviser: Reviser,
) {
    if commands.read().filter(|&&command| command == Command::ApplySource).count() > 0 {
        source.apply();
    }
    if source.applying.is_none() && std::mem::take(&mut source.wants_applying) {
        let (old, text) = (document.design().source().clone(), source.buffer.text().clone());
        let revising = Revising::start("source edit", &document, move || old.with_text(text.into()));
        source.applying = Some((revising, source.buffer.stamp()));
    }
    let Some((ref mut revising, stamp)) = source.applying else { return };
    let Some(outcome) = reviser.advance(revising) else { return };
    source.applying = None;
    source.refused = (!matches!(outcome, Revised::Done(..))).then_some(stamp);
    match outcome {
        Revised::Done(version, _) => {
            // Wires may have been mended, so the text is made anew.
            (source.base, source.is_stale) = (Some(version), true);
            if source.buffer.stamp() == stamp {
                source.buffer.accept_as_unmodified();
            }
            readouts.say("Applied the source");
        }
        Revised::Overtaken => readouts.say("Not applied, as the design was edited meanwhile"),
        Revised::Refused(errors) => {
            source.seeks_error = true;
            let first = errors.lines().next().unwrap_or_default();
            readouts.say(format!("Not applied: {}", first.trim_start_matches("error: ")));
        }
    }
}

fn start_survey(
    (mut source, document): (ResMut<SourceView>, Res<Document>),
    (time, mut pace): (Res<Time<Real>>, ResMut<Pace>),
) {
    let (stamp, pool) = (source.buffer.stamp(), AsyncComputeTaskPool::get());
    if source.last_typed.0 != stamp {
        source.last_typed = (stamp, time.elapsed());
    }
    if source.job.is_some() || source.is_applying() {
        return pace.poll();
    }
    if !source.is_shown || document.editor.has_open_step() {
        return;
    }
    if !source.buffer.is_modified() && (source.is_stale || source.base != Some(document.version())) {
        let (draft, problems) = (document.editor.draft(), document.project().problems.clone());
        let version = document.version();
        source.job = Some(pool.spawn(async move {
            let (text, survey) = Survey::of_draft(draft, &problems);
            (Subject::Design(text, version), survey)
        }));
        pace.poll();
    } else if source.surveyed != stamp {
        let text = source.buffer.text().clone();
        let pause = PAUSE + Duration::from_secs_f64(text.len_bytes() as f64 / BYTES_FOR_A_SECOND_MORE);
        if time.elapsed() >= source.last_typed.1 + pause || source.seeks_error {
            source.job = Some(pool.spawn(async move { (Subject::Typed(stamp), Survey::of_typed(&text)) }));
        }
        pace.poll();
    } else if std::mem::take(&mut source.seeks_error) {
        source.buffer.move_to(0, false);
        source.go_to_mark(|is_error| is_error);
    }
}

fn finish_survey(mut source: ResMut<SourceView>, mut pace: ResMut<Pace>) {
    let Some((subject, survey)) = source.job.as_mut().and_then(check_ready) else { return };
    source.job = None;
    pace.animate();
    match subject {
        Subject::Design(..) if source.buffer.is_modified() => return,
        Subject::Design(text, version) => {
            source.buffer.load(text);
            source.refused = None;
            (source.base, source.is_stale) = (Some(version), false);
            source.surveyed = source.buffer.stamp();
        }
        Subject::Typed(stamp) => source.surveyed = stamp,
    }
    (source.survey, source.followed.1) = (survey, true);
}

fn selected_landmarks(selection: &Selection, document: &Document) -> Vec<Landmark> {
    let circuit = document.circuit();
    let port = selection.port.map(|port| Item::Part(port.id.component));
    let items = selection.items.iter().copied().chain(port).take(MOST_BANDS).map(|item| match item {
        Item::Part(id) => Landmark::Part(circuit[id].name.clone()),
        Item::Caption(index) => Landmark::Caption(index),
    });
    items.chain(selection.signal.map(|signal| Landmark::Wire(circuit.signal_name(signal)))).collect()
}

fn follow_cursor(
    (mut source, document): (ResMut<SourceView>, Res<Document>),
    (mut selection, mut view): (ResMut<Selection>, ResMut<View>),
) {
    if !std::mem::take(&mut source.has_moved) {
        return;
    }
    let circuit = document.circuit();
    let found = source.landmark_at_cursor().and_then(|landmark| match landmark {
        Landmark::Part(name) => Some(Selection::of([Item::Part(circuit.component_named(name)?)])),
        &Landmark::Caption(index) => {
            (index < circuit.captions.len()).then(|| Selection::of([Item::Caption(index)]))
        }
        Landmark::Wire(output) => {
            let mut signals = circuit[circuit.component_named(output.split_once(':')?.0)?].signals();
            signals.find(|&signal| circuit.signal_name(signal) == *output).map(Selection::of_wire)
        }
    });
    if !selection.set_if_neq(found.unwrap_or_default()) {
        return;
    }
    source.followed = (selected_landmarks(&selection, &document), true);
    let place = selection.only_item().and_then(|item| item.bounds(document.design())).map(area);
    if let Some(place) = place.filter(|place| !view.visible().contains(place.center())) {
        view.centre_on(place.center());
    }
}

fn follow_selection(mut source: ResMut<SourceView>, selection: Res<Selection>, document: Res<Document>) {
    if !source.is_shown || !source.has_text() {
        return;
    }
    let (wanted, source) = (selected_landmarks(&selection, &document), &mut *source);
    let is_new = wanted != source.followed.0;
    if !is_new && !source.followed.1 {
        return;
    }
    let found = source.survey.landmarks.iter().filter(|(_, landmark)| wanted.contains(landmark));
    let had_none =
        std::mem::replace(&mut source.bands, found.map(|(places, _)| places.clone()).collect()).is_empty();
    // A part that was just added is selected before its lines are there.
    let has_arrived = had_none && !source.landmark_at_cursor().is_some_and(|at| wanted.contains(at));
    if let Some(first) = source.bands.first().filter(|_| is_new || has_arrived) {
        source.buffer.move_to(source.buffer.place_now(first.start, source.surveyed), false);
        source.shows_cursor = true;
    }
    source.followed = (wanted, false);
}
