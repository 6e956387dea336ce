//! The words, the keys and the menu of each command.

use super::{Command, Menu};

pub struct Entry {
    pub command: Command,
    pub menu: Menu,
    pub label: &'static str,
    /// As they are written for the user. On a Mac, Ctrl also means the Command key.
    pub keys: &'static [&'static str],
    pub help: &'static str,
}

const fn entry(
    command: Command,
    menu: Menu,
    label: &'static str,
    keys: &'static [&'static str],
    help: &'static str,
) -> Entry {
    Entry { command, menu, label, keys, help }
}

/// In the order of [`Command`], which is also the order in the menus.
pub const TABLE: &[Entry] = &[
    entry(Command::New, Menu::File, "New", &["Ctrl+N"], "Start an empty design"),
    entry(Command::Open, Menu::File, "Open", &["Ctrl+O"], "Open a design, a netlist or a program"),
    entry(Command::Reload, Menu::File, "Reload", &["Ctrl+R"], "Read the design and the program again"),
    entry(Command::Save, Menu::File, "Save", &["Ctrl+S"], "Save the design"),
    entry(
        Command::SaveAs,
        Menu::File,
        "Save as",
        &["Ctrl+Shift+S"],
        "Save the design, and go on in the new file",
    ),
    entry(Command::SaveCopy, Menu::File, "Save a copy", &[], "Write a new file, and go on in the old one"),
    entry(Command::Export, Menu::File, "Export SVG or PNG", &["Ctrl+E"], "Save the picture as SVG or PNG"),
    entry(Command::Compare, Menu::File, "Compare with", &["Ctrl+K"], "Set another design beside this one"),
    entry(Command::EndComparison, Menu::File, "Close comparison", &[], "Put the two designs away"),
    entry(Command::Quit, Menu::File, "Quit", &["Ctrl+Q"], "Close the window"),
    entry(Command::ToggleEditing, Menu::Edit, "Edit mode", &["E"], "Switch between simulating and editing"),
    entry(Command::Undo, Menu::Edit, "Undo", &["Ctrl+Z"], "Take back the last edit"),
    entry(Command::Redo, Menu::Edit, "Redo", &["Ctrl+Y", "Ctrl+Shift+Z"], "Make the undone edit again"),
    entry(Command::Cut, Menu::Edit, "Cut", &["Ctrl+X"], "Move the selection to the clipboard"),
    entry(Command::Copy, Menu::Edit, "Copy", &["Ctrl+C"], "Put the selection on the clipboard, as XML"),
    entry(Command::Paste, Menu::Edit, "Paste", &["Ctrl+V"], "Paste parts at the pointer"),
    entry(Command::Duplicate, Menu::Edit, "Duplicate", &["Ctrl+D"], "Put a copy beside the selection"),
    entry(
        Command::Delete,
        Menu::Edit,
        "Delete",
        &["Delete", "Backspace"],
        "Delete the selected parts, branch or connection",
    ),
    entry(Command::Rename, Menu::Edit, "Rename", &["F2"], "Type a part's name or a caption's text"),
    entry(Command::AddPart, Menu::Edit, "Add a part", &["I"], "Search the parts to add"),
    entry(Command::AddCaption, Menu::Edit, "Add a caption", &["Shift+T"], "Write on the sheet"),
    entry(Command::MakeModule, Menu::Edit, "Make module", &["Ctrl+M"], "Turn the selection into one part"),
    entry(Command::InlineModule, Menu::Edit, "Inline module", &["Ctrl+Shift+M"], "Replace it by its parts"),
    entry(Command::SelectAll, Menu::Edit, "Select all", &["Ctrl+A"], "Select every part and caption"),
    entry(
        Command::UnpinWire,
        Menu::Edit,
        "Unpin wire",
        &["Shift+U"],
        "Give a pinned wire back to the router",
    ),
    entry(Command::ApplySource, Menu::Edit, "Apply source", &["Ctrl+Enter"], "Make the typed XML the design"),
    entry(Command::RouteAgain, Menu::Edit, "Route again", &["Shift+R"], "Route all wires afresh"),
    entry(Command::StoreWires, Menu::Edit, "Store wires", &[], "Keep the wires in the design's file"),
    entry(
        Command::ReplayRouting,
        Menu::Edit,
        "Replay the router",
        &[],
        "Watch how the router finds the wires",
    ),
    entry(Command::Arrange, Menu::Arrange, "Arrange", &["Ctrl+L"], "Lay out the selection, or else all"),
    entry(Command::ArrangeRightwards, Menu::Arrange, "Arrange rightwards", &[], "Lay out from left to right"),
    entry(Command::ArrangeDownwards, Menu::Arrange, "Arrange downwards", &[], "Lay out from the top down"),
    entry(Command::TogglePin, Menu::Arrange, "Pin in place", &["Shift+P"], "Keep it from being arranged"),
    entry(Command::AlignLeft, Menu::Arrange, "Align left", &[], "Line up the left edges"),
    entry(Command::AlignCentres, Menu::Arrange, "Align centres", &[], "Put the centres one above another"),
    entry(Command::AlignRight, Menu::Arrange, "Align right", &[], "Line up the right edges"),
    entry(Command::AlignTop, Menu::Arrange, "Align top", &[], "Line up the top edges"),
    entry(Command::AlignMiddles, Menu::Arrange, "Align middles", &[], "Put the centres level"),
    entry(Command::AlignBottom, Menu::Arrange, "Align bottom", &[], "Line up the bottom edges"),
    entry(
        Command::DistributeAcross,
        Menu::Arrange,
        "Distribute across",
        &[],
        "Make the gaps from left to right equal",
    ),
    entry(
        Command::DistributeDown,
        Menu::Arrange,
        "Distribute down",
        &[],
        "Make the gaps from top to bottom equal",
    ),
    entry(Command::FlipHorizontally, Menu::Arrange, "Flip horizontally", &["H"], "Swap left and right"),
    entry(Command::FlipVertically, Menu::Arrange, "Flip vertically", &["Shift+H"], "Swap top and bottom"),
    entry(Command::ToggleGrid, Menu::Arrange, "Grid", &["G"], "Show or hide the grid"),
    entry(Command::ToggleGridSnap, Menu::Arrange, "Snap to grid", &["Shift+G"], "Let drags snap to the grid"),
    entry(
        Command::ToggleObjectSnap,
        Menu::Arrange,
        "Snap to objects",
        &["Shift+O"],
        "Let drags line up with parts and ports",
    ),
    entry(
        Command::ToggleHalos,
        Menu::Arrange,
        "Halos",
        &["Shift+A"],
        "Show the room that wires leave round parts",
    ),
    entry(Command::NewProgram, Menu::Program, "New program", &["Ctrl+Shift+N"], "Start an empty program"),
    entry(
        Command::PasteProgram,
        Menu::Program,
        "Paste as a program",
        &["Ctrl+Shift+V"],
        "Make the copied text the program",
    ),
    entry(Command::SaveProgram, Menu::Program, "Save program", &[], "Save the program's files"),
    entry(Command::SaveProgramAs, Menu::Program, "Save program as", &[], "Save this source under a new name"),
    entry(Command::AddFile, Menu::Program, "Add a file", &[], "Link another source into the program"),
    entry(
        Command::RemoveFile,
        Menu::Program,
        "Leave this file out",
        &[],
        "Link the program without this source",
    ),
    entry(Command::ToggleBreakpoint, Menu::Program, "Breakpoint", &["F9"], "Set or clear one at the cursor"),
    entry(
        Command::ClearBreakpoints,
        Menu::Program,
        "Clear breakpoints",
        &[],
        "Clear all that are in the code",
    ),
    entry(Command::Reset, Menu::Simulate, "Reset", &["Home"], "Go back to cycle 0"),
    entry(Command::StepBack, Menu::Simulate, "Back", &["B", ",", "Shift+F10"], "Go back one clock cycle"),
    entry(Command::Step, Menu::Simulate, "Step", &["N", ".", "F10"], "Go on to the next clock cycle"),
    entry(Command::RunOrPause, Menu::Simulate, "Run", &["Space", "F8"], "Start or pause the clock"),
    entry(
        Command::RunToEnd,
        Menu::Simulate,
        "To the end",
        &["End"],
        "Run at full speed, to the end or a breakpoint",
    ),
    entry(Command::Stop, Menu::Simulate, "Stop", &["Escape"], "Stop a run or a search"),
    entry(Command::GoToCycle, Menu::Simulate, "Go to cycle", &["Ctrl+G"], "Type a cycle to go to"),
    entry(Command::RunToWatch, Menu::Simulate, "Run to watch", &["F5"], "Run until the selected watch holds"),
    entry(Command::BackToWatch, Menu::Simulate, "Back to watch", &["F6"], "Go back to when it last held"),
    entry(Command::BackToChange, Menu::Simulate, "Back to change", &["F7"], "Go back to its last change"),
    entry(
        Command::BackToWrite,
        Menu::Simulate,
        "Back to write",
        &["F4"],
        "Go to the cycle that wrote the selected register or word",
    ),
    entry(Command::Slower, Menu::Simulate, "Slower", &["["], "Slow the clock down"),
    entry(Command::Faster, Menu::Simulate, "Faster", &["]"], "Speed the clock up"),
    entry(
        Command::PreviousLevel,
        Menu::Flow,
        "Previous level",
        &["J"],
        "Take the values one logic level back",
    ),
    entry(Command::PlayOrHold, Menu::Flow, "Play or hold", &["K"], "Let the values travel, or hold them"),
    entry(Command::NextLevel, Menu::Flow, "Next level", &["L"], "Take the values one logic level on"),
    entry(Command::FlowSlower, Menu::Flow, "Slower flow", &["{"], "Make values travel more slowly"),
    entry(Command::FlowFaster, Menu::Flow, "Faster flow", &["}"], "Make values travel faster"),
    entry(Command::ToggleActivePath, Menu::Flow, "Active path", &["A"], "Fade what this cycle does not use"),
    entry(Command::ToggleTrace, Menu::Flow, "Trace origin", &["O"], "Show where a clicked value came from"),
    entry(Command::PinValue, Menu::Flow, "Pin value", &["W"], "Pin a wire's value to it, or unpin it"),
    entry(Command::NextFormat, Menu::Flow, "Next format", &["X"], "Write a pinned value another way"),
    entry(Command::UnpinAll, Menu::Flow, "Unpin all", &["U"], "Take all pinned values away"),
    entry(Command::AddWaveform, Menu::Flow, "Add waveform", &["Shift+W"], "Plot the selected wire over time"),
    entry(Command::ZoomOut, Menu::View, "Zoom out", &["-"], "Go to the next smaller zoom level"),
    entry(Command::ZoomIn, Menu::View, "Zoom in", &["+", "="], "Go to the next larger zoom level"),
    entry(Command::ActualSize, Menu::View, "Actual size", &["1"], "Zoom to 100%"),
    entry(Command::Fit, Menu::View, "Fit", &["F"], "Fit the whole design into the window"),
    entry(Command::FitSelection, Menu::View, "Fit selection", &["Shift+F"], "Fly to what was last clicked"),
    entry(Command::Centre, Menu::View, "Centre", &["0"], "Centre the design, at the same zoom"),
    entry(Command::ZoomToRegion, Menu::View, "Zoom to region", &["Z"], "Drag out a region to zoom to"),
    entry(Command::OpenModule, Menu::View, "Into module", &["Enter"], "Fly into the module pointed at"),
    entry(Command::CloseModule, Menu::View, "Out of module", &["Shift+Enter"], "Fly out by one level"),
    entry(Command::ToggleInsides, Menu::View, "Modules open", &["Shift+I"], "Let zooming open modules"),
    entry(Command::Find, Menu::View, "Find", &["Ctrl+F", "/"], "Find a part or a signal by name"),
    entry(Command::ToggleMinimap, Menu::View, "Minimap", &["M"], "Show or hide the minimap"),
    entry(Command::ToggleControl, Menu::View, "Control wires", &["C"], "Show or hide the control wires"),
    entry(Command::SideBySide, Menu::View, "Side by side", &["Shift+S"], "Compare in two panes, or in one"),
    entry(Command::Morph, Menu::View, "Morph", &["Shift+M"], "Turn one compared design into the other"),
    entry(Command::CounterexampleBack, Menu::View, "Counterexample back", &[], "Show its cycle before"),
    entry(Command::CounterexampleOn, Menu::View, "Counterexample on", &[], "Show its next cycle"),
    entry(
        Command::RouterLab,
        Menu::View,
        "Router lab",
        &["Ctrl+Shift+L"],
        "Open or close the maze and channel routers",
    ),
    entry(Command::ToggleHeat, Menu::View, "Heat map", &["Shift+C"], "Show congestion on the lab's grid"),
    entry(Command::ToggleCode, Menu::Panels, "Code", &["Ctrl+1"], "Show or hide the program"),
    entry(Command::ToggleRegisters, Menu::Panels, "Registers", &["Ctrl+2"], "Show or hide the registers"),
    entry(Command::ToggleMemory, Menu::Panels, "Memory", &["Ctrl+3"], "Show or hide the data and the stack"),
    entry(Command::ToggleWatches, Menu::Panels, "Watches", &["Ctrl+4"], "Show or hide the watches"),
    entry(Command::ToggleConsole, Menu::Panels, "Console", &["Ctrl+5"], "Show or hide the console"),
    entry(Command::TogglePipeline, Menu::Panels, "Pipeline", &["Ctrl+I"], "Show or hide the pipeline chart"),
    entry(Command::ToggleWaveforms, Menu::Panels, "Waveforms", &["Ctrl+W"], "Show or hide the waveforms"),
    entry(Command::ToggleTimeline, Menu::Panels, "Timeline", &["Ctrl+T"], "Show or hide the timeline"),
    entry(Command::ToggleParts, Menu::Panels, "Parts", &["Ctrl+6"], "Show or hide the parts to add"),
    entry(Command::ToggleInspector, Menu::Panels, "Inspector", &["Ctrl+7"], "Show or hide the properties"),
    entry(Command::ToggleRouter, Menu::Panels, "Router", &["Ctrl+8"], "Show or hide the router and snapping"),
    entry(
        Command::ToggleProblems,
        Menu::Panels,
        "Problems",
        &["Ctrl+9"],
        "Show or hide the list of problems",
    ),
    entry(Command::ToggleSource, Menu::Panels, "Source", &["Ctrl+U"], "Show or hide the XML"),
    entry(
        Command::LargerPanelText,
        Menu::Panels,
        "Larger panel text",
        &["Ctrl+]"],
        "For the panel last pointed at",
    ),
    entry(
        Command::SmallerPanelText,
        Menu::Panels,
        "Smaller panel text",
        &["Ctrl+["],
        "For the panel last pointed at",
    ),
    entry(
        Command::BoldPanelText,
        Menu::Panels,
        "Bold panel text",
        &["Ctrl+B"],
        "For the panel last pointed at",
    ),
    entry(Command::ResetLayout, Menu::Panels, "Reset layout", &[], "Put the panels back as they first were"),
    entry(Command::Present, Menu::Present, "Full screen", &["F11", "P"], "Full screen with no panels"),
    entry(Command::ToggleSpotlight, Menu::Present, "Spotlight", &["S"], "Darken all but round the pointer"),
    entry(Command::NextTheme, Menu::Present, "Next theme", &["T"], "Light, dark or high contrast"),
    entry(Command::LargerText, Menu::Present, "Larger text", &["Ctrl++", "Ctrl+="], "Make all text larger"),
    entry(Command::SmallerText, Menu::Present, "Smaller text", &["Ctrl+-"], "Make all text smaller"),
    entry(Command::UsualText, Menu::Present, "Usual text", &["Ctrl+0"], "Give text its usual size"),
    entry(Command::NextView, Menu::Present, "Next view", &["PageDown"], "Fly to the next named view"),
    entry(Command::PreviousView, Menu::Present, "Previous view", &["PageUp"], "Fly to the one before"),
    entry(Command::EditViews, Menu::Present, "Named views", &["V"], "Add, order and remove views"),
    entry(
        Command::ShowPalette,
        Menu::Help,
        "Command palette",
        &["Ctrl+P", "Ctrl+Shift+P"],
        "Find a command by name",
    ),
    entry(Command::ShowKeys, Menu::Help, "Keys", &["F1"], "List the keys and gestures"),
    entry(Command::ShowWelcome, Menu::Help, "Welcome", &[], "Show the built-in designs and examples"),
];

impl Command {
    pub const fn entry(self) -> &'static Entry {
        &TABLE[self as usize]
    }

    /// Whether it means the same over a design, a comparison and the router lab.
    pub const fn is_for_any_view(self) -> bool {
        use self::Command::*;
        matches!(self, ZoomOut | ZoomIn | ActualSize | Fit | Centre | Present | NextTheme | ToggleSpotlight)
            || matches!(self, LargerText | SmallerText | UsualText | ShowPalette | ShowKeys | ShowWelcome)
    }

    /// Whether a line comes before it in its menu.
    pub const fn starts_group(self) -> bool {
        use self::Command::*;
        matches!(self, Save | Export | Quit | Undo | Cut | AddPart | SelectAll | ApplySource | RouteAgain)
            || matches!(
                self,
                Compare
                    | SideBySide
                    | AlignLeft
                    | AlignTop
                    | DistributeAcross
                    | FlipHorizontally
                    | ToggleGrid
            )
            || matches!(self, GoToCycle | Slower | FlowSlower | ToggleActivePath | PinValue | Fit | Find)
            || matches!(
                self,
                SaveProgram | AddFile | ToggleBreakpoint | LargerPanelText | MakeModule | OpenModule
            )
            || matches!(self, ToggleMinimap | RouterLab | ToggleParts | ResetLayout | NextTheme | NextView)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_is_in_order_and_no_key_has_two_meanings() {
        let mut keys = std::collections::HashSet::new();
        for (index, entry) in TABLE.iter().enumerate() {
            assert_eq!(entry.command as usize, index);
            assert!(entry.keys.iter().all(|key| keys.insert(key)), "{}", entry.label);
        }
    }

    #[test]
    fn the_manual_lists_every_key() {
        let manual = concat!(
            include_str!("../../../docs/window.md"),
            include_str!("../../../docs/signal-flow.md"),
            include_str!("../../../docs/editing.md"),
            include_str!("../../../docs/debugging.md"),
            include_str!("../../../docs/own-parts.md"),
            include_str!("../../../docs/compare.md"),
            include_str!("../../../docs/router-lab.md"),
            include_str!("../../../docs/saving.md")
        );
        for key in TABLE.iter().flat_map(|entry| entry.keys) {
            assert!(manual.contains(&format!("`{key}`")), "{key}");
        }
    }
}
