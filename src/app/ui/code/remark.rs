//! The strip below the code: a problem with its hint, or the write that was searched for.

use bevy_egui::egui::{self, Align, Label, Layout, Rect, RichText, Ui};

use super::Scene;
use crate::app::program::Sources;
use crate::app::ui::style::{colour, prose, tint};
use crate::scene::{Ink, Theme};
use crate::text::Mark;

/// A mark, with its file and where it starts now.
type Placed<'a> = (usize, usize, &'a Mark);

/// Takes its room from the bottom of `room`. Returns whether the cursor has been sent to a problem.
pub fn ui(ui: &mut Ui, room: &mut Rect, sources: &mut Sources, scene: Scene) -> bool {
    let Scene { simulator, theme, .. } = scene;
    let files = sources.files.iter().enumerate();
    let marks = files.flat_map(|(index, file)| {
        file.marks
            .iter()
            .map(move |mark| (index, file.buffer.place_now(mark.places.start, file.marked), mark))
    });
    let mut marks: Vec<Placed> = marks.collect();
    marks.sort_by_key(|(.., mark)| !mark.is_error);
    let is_outside =
        |&address: &u32| simulator.stage_names().is_empty() && simulator.memory().word(address).is_none();

    let mut target = None;
    let has_error = marks.first().is_some_and(|(.., mark)| mark.is_error);
    if let Some((_, sentence)) =
        scene.inspection.write.as_ref().filter(|(write, _)| write.instruction.is_some() && !has_error)
    {
        strip(ui, room, theme, Ink::Active, |ui| {
            drop(ui.add(Label::new(prose(ui, sentence, colour(theme, Ink::Text))).wrap()))
        });
    } else if let Some(&(.., worst)) = marks.first() {
        let ink = if worst.is_error { Ink::Fault } else { Ink::Active };
        strip(ui, room, theme, ink, |ui| target = problem_ui(ui, &marks, sources, scene));
    } else if let Some(address) = simulator.program_counter().filter(is_outside)
        && simulator.program().is_some()
    {
        strip(ui, room, theme, Ink::Fault, |ui| {
            drop(ui.label(format!("The address {address:08x} is outside the program.")))
        });
    }
    let Some((file, place)) = target else { return false };
    sources.current = file;
    sources.files[file].buffer.move_to(place, false);
    true
}

/// Its height is known only once it is laid out, so that of the last frame is used.
fn strip(ui: &mut Ui, room: &mut Rect, theme: &Theme, ink: Ink, add: impl FnOnce(&mut Ui)) {
    let id = ui.id().with("remark");
    let height = ui.data(|data| data.get_temp::<f32>(id)).unwrap_or(0.0).min(room.height() / 2.0);
    let mut inner = ui.new_child(egui::UiBuilder::new().max_rect(room.with_min_y(room.bottom() - height)));
    let frame = egui::Frame::NONE.fill(tint(theme, ink, 0.14)).corner_radius(4);
    let shown = frame.inner_margin(egui::Margin::symmetric(8, 5)).show(&mut inner, |ui| {
        ui.set_width(ui.available_width());
        add(ui);
    });
    let needed = shown.response.rect.height();
    if (needed.min(room.height() / 2.0) - height).abs() > 0.5 {
        ui.data_mut(|data| data.insert_temp(id, needed));
        ui.ctx().request_repaint();
    }
    room.max.y -= height + 3.0;
}

/// Shows the problem on the cursor's line, or else the first. Returns the file and the place to go to.
fn problem_ui(ui: &mut Ui, marks: &[Placed], sources: &Sources, scene: Scene) -> Option<(usize, usize)> {
    let line_of = |&(file, place, _): &Placed| (file, sources.files[file].buffer.line_of(place));
    let buffer = &sources.file()?.buffer;
    let at_cursor = (marks.iter().rposition(|mark| (mark.0, mark.1) == (sources.current, buffer.cursor())))
        .or_else(|| {
            marks.iter().position(|mark| line_of(mark) == (sources.current, buffer.line_and_column().0))
        });
    let index = at_cursor.unwrap_or(0);
    let (mark, mut chosen) = (marks[index].2, None);
    let (kind, ink) = if mark.is_error { ("Error", Ink::Fault) } else { ("Warning", Ink::Active) };
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.horizontal(|ui| {
        let title = format!("{kind} in {}", sources.describe(line_of(&marks[index])));
        if ui.link(RichText::new(title).color(colour(scene.theme, ink))).clicked() {
            chosen = Some(index);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if marks.len() > 1 && ui.button(format!("{} of {}  ⏵", index + 1, marks.len())).clicked() {
                chosen = Some((index + 1) % marks.len());
            }
            if marks[0].2.is_error && scene.simulator.program().is_some() {
                ui.add(Label::new(RichText::new("The last good version runs").small().weak()).truncate());
            }
        });
    });
    ui.add(Label::new(prose(ui, &mark.message, colour(scene.theme, Ink::Text))).wrap());
    if let Some(hint) = &mark.hint {
        ui.add(Label::new(prose(ui, &format!("Hint: {hint}"), ui.visuals().weak_text_color())).wrap());
    }
    chosen.map(|index| (marks[index].0, marks[index].1))
}
