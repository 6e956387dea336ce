//! The panel beside the lab: the algorithms, the drawing tools and the nets, or the rows of a channel.

use bevy_egui::egui::{self, Button, ComboBox, DragValue, RichText, Ui, vec2};
use clap::ValueEnum;

use super::rgb;
use crate::app::commands::Command;
use crate::app::document::OpenRequest;
use crate::app::lab::{Lab, Tool};
use crate::app::ui::command_button::command_ui;
use crate::app::ui::style::{colour, shade_fields};
use crate::maze::channel::Rule;
use crate::maze::{Algorithm, Blame, EXAMPLES, Grid, Method, Order, Start};
use crate::scene::{GridScene, Ink, Theme, net_colour};

/// In points.
const WIDTH: f32 = 270.0;
const USUAL_FRAME_PERCENT: u32 = 20;
const MOST_LISTED: usize = 60;

pub fn ui(ui: &mut Ui, lab: &mut Lab, theme: &Theme) -> Option<OpenRequest> {
    let frame = egui::Frame::side_top_panel(ui.style()).inner_margin(10);
    let mut request = None;
    egui::Panel::right("lab").frame(frame).resizable(false).exact_size(WIDTH).show_inside(ui, |ui| {
        shade_fields(ui);
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            if lab.shows_channel {
                return channel_ui(ui, lab, theme);
            }
            request = grid_ui(ui, lab);
            ui.separator();
            tools_ui(ui, lab, theme);
            let count = lab.lanes.len();
            for (index, lane) in lab.lanes.iter_mut().enumerate() {
                ui.separator();
                title_ui(
                    ui,
                    if count == 1 { "Algorithm" } else { ["First algorithm", "Second algorithm"][index] },
                );
                ui.push_id(index, |ui| method_ui(ui, &mut lane.method));
                lane.run()
                    .and_then(|run| run.remark.as_ref())
                    .into_iter()
                    .for_each(|remark| drop(ui.weak(remark)));
                blames_ui(ui, lane.blames(), theme);
            }
            if lab.shows_heat {
                ui.separator();
                heat_ui(ui, theme);
            }
        });
    });
    request
}

fn title_ui(ui: &mut Ui, title: &str) {
    ui.label(RichText::new(title).strong());
}

/// As the command line explains it.
fn help_of(choice: &impl ValueEnum) -> String {
    choice.to_possible_value().and_then(|value| value.get_help().map(ToString::to_string)).unwrap_or_default()
}

fn choice_ui<T: ValueEnum + PartialEq + Copy>(
    ui: &mut Ui,
    id: &str,
    chosen: &mut T,
    title: impl Fn(T) -> String,
) {
    ComboBox::from_id_salt(id)
        .width(ui.available_width())
        .height(400.0)
        .truncate()
        .selected_text(title(*chosen))
        .show_ui(ui, |ui| {
            for &choice in T::value_variants() {
                ui.selectable_value(chosen, choice, title(choice));
            }
        });
}

fn method_ui(ui: &mut Ui, method: &mut Method) {
    choice_ui(ui, "algorithm", &mut method.algorithm, |algorithm| algorithm.title().to_owned());
    ui.weak(help_of(&method.algorithm));
    if method.algorithm == Algorithm::Report {
        ui.horizontal(|ui| {
            ui.label("Most orders");
            ui.add(DragValue::new(&mut method.most_orders).range(1..=u32::MAX));
        });
    }
    if !method.algorithm.is_single_pass() {
        return;
    }
    ui.horizontal(|ui| {
        ui.add_sized([44.0, 20.0], egui::Label::new("Order"));
        choice_ui(ui, "order", &mut method.order, |order: Order| help_of(&order));
    });
    ui.horizontal(|ui| {
        ui.add_sized([44.0, 20.0], egui::Label::new("Start"));
        choice_ui(ui, "start", &mut method.start, |start: Start| help_of(&start));
    });
    ui.horizontal(|ui| {
        let mut is_framed = method.frame_percent.is_some();
        ui.checkbox(&mut is_framed, "Frame")
            .on_hover_text("Search near the net's pins, and further only if that fails");
        method.frame_percent = is_framed.then(|| method.frame_percent.unwrap_or(USUAL_FRAME_PERCENT));
        if let Some(percent) = &mut method.frame_percent {
            ui.add(DragValue::new(percent).range(0..=1000).suffix("% larger"));
        }
    });
}

fn blames_ui(ui: &mut Ui, blames: &[Blame], theme: &Theme) {
    const MOST: usize = 6;
    blames
        .iter()
        .take(MOST)
        .for_each(|blame| drop(ui.colored_label(colour(theme, Ink::Fault), blame.to_string())));
    if blames.len() > MOST {
        ui.weak(format!("And {} more nets", blames.len() - MOST));
    }
}

fn grid_ui(ui: &mut Ui, lab: &mut Lab) -> Option<OpenRequest> {
    let mut request = None;
    title_ui(ui, "Grid");
    ComboBox::from_id_salt("example")
        .width(ui.available_width())
        .truncate()
        .selected_text(lab.title())
        .show_ui(ui, |ui| {
            for example in &EXAMPLES {
                if ui.selectable_label(false, example.name).on_hover_text(example.lesson).clicked() {
                    request = Some(OpenRequest::Grid(Some(example.name.into())));
                }
            }
        });
    ui.horizontal(|ui| {
        for (command, label) in
            [(Command::New, "New"), (Command::Save, "Save"), (Command::Undo, "⟲"), (Command::Redo, "⟳")]
        {
            let is_enabled = lab.allows(command) == Some(true);
            lab.inbox.extend(command_ui(
                ui,
                command,
                Button::new(label).min_size(vec2(34.0, 0.0)),
                is_enabled,
            ));
        }
    });
    ui.horizontal(|ui| {
        let mut sides = [lab.sheet.grid.frame().width(), lab.sheet.grid.frame().height()];
        let mut has_changed = false;
        for (side, label) in sides.iter_mut().zip(["Width", "Height"]) {
            ui.label(label);
            let field = ui
                .add(DragValue::new(side).range(1..=Grid::MOST_SIDE).speed(0.2).update_while_editing(false));
            if field.drag_started() || field.gained_focus() {
                lab.sheet.end_stroke();
            }
            has_changed |= field.changed();
        }
        if has_changed {
            lab.edit(|grid| grid.resize(sides[0], sides[1]));
        }
    });
    request
}

fn tools_ui(ui: &mut Ui, lab: &mut Lab, theme: &Theme) {
    title_ui(ui, "Pointer");
    let tools = [
        (Tool::Move, "Move", "Drag a pin, or the view."),
        (Tool::Paint, "Paint", "Drag to paint obstacles."),
        (Tool::Erase, "Erase", "Drag over obstacles and pins."),
        (Tool::Pin, "Pin", "Click to add a pin to this net:"),
    ];
    ui.horizontal(|ui| {
        tools.iter().for_each(|&(tool, label, _)| drop(ui.selectable_value(&mut lab.tool, tool, label)))
    });
    tools.iter().filter(|tool| tool.0 == lab.tool).for_each(|tool| drop(ui.weak(tool.2)));
    if lab.tool == Tool::Pin {
        let count = lab.sheet.grid.nets.len();
        ui.horizontal_wrapped(|ui| {
            for net in (0..count.min(MOST_LISTED)).chain((MOST_LISTED..count).find(|&net| net == lab.net)) {
                let (ink, paper) = (rgb(net_colour(theme, net)), colour(theme, Ink::Paper));
                let (fill, text) = if lab.net == net { (ink, paper) } else { (paper, ink) };
                let button =
                    Button::new(RichText::new(net.to_string()).color(text)).fill(fill).stroke((1.5, ink));
                if ui.add(button.min_size(vec2(28.0, 0.0))).clicked() {
                    lab.net = net;
                }
            }
            ui.selectable_value(&mut lab.net, count, "New net");
        });
    }
    ui.weak(
        lab.pointed.map_or("A source is square, and a sink round.".to_owned(), |cell| format!("Cell {cell}")),
    );
}

fn heat_ui(ui: &mut Ui, theme: &Theme) {
    title_ui(ui, "Congestion");
    for (level, meaning) in
        [(0.2, "Few nets want to pass"), (0.6, "Many do"), (0.95, "Nets have fought over it")]
    {
        ui.horizontal(|ui| {
            let (swatch, _) = ui.allocate_exact_size(vec2(22.0, 14.0), egui::Sense::hover());
            ui.painter().rect_filled(swatch, 2, rgb(GridScene::heat_colour(theme, level)));
            ui.label(meaning);
        });
    }
}

fn channel_ui(ui: &mut Ui, lab: &mut Lab, theme: &Theme) {
    let (page, mut has_changed) = (&mut lab.channel, false);
    for (row, title) in page.rows.iter_mut().zip(["Top pins", "Bottom pins"]) {
        title_ui(ui, title);
        has_changed |=
            ui.add(egui::TextEdit::singleline(row).code_editor().desired_width(f32::INFINITY)).changed();
    }
    match &page.complaint {
        Some(complaint) => ui.colored_label(colour(theme, Ink::Fault), format!("Not drawn: {complaint}.")),
        None => ui.weak("Name the net at each pin, with spaces between. 0 is no pin."),
    };
    ui.separator();
    title_ui(ui, "Algorithm");
    for &rule in Rule::value_variants() {
        has_changed |= ui.radio_value(&mut page.rule, rule, rule.title()).changed();
    }
    ui.weak(help_of(&page.rule));
    ui.separator();
    ui.weak("Thick trunks and thin branches lie on two layers, and meet only at a via.");
    if has_changed {
        page.route();
        lab.player.show_result();
    }
}
