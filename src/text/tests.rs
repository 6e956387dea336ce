use super::*;

fn buffer(text: &str) -> Buffer {
    let mut buffer = Buffer::default();
    buffer.load(Rope::from_str(text));
    buffer
}

#[test]
fn a_typed_word_is_one_step_and_undoing_it_leaves_the_text_unmodified() {
    let mut buffer = buffer("end");
    "two ö".chars().for_each(|letter| buffer.insert(&letter.to_string()));
    assert_eq!(buffer.place_now(1, Stamp::default()), 6);
    for expected in ["two end", "twoend", "end"] {
        assert!(buffer.is_modified() && buffer.undo());
        assert_eq!(buffer.text(), expected);
    }
    assert!(!buffer.is_modified() && !buffer.undo());
    assert_eq!(buffer.place_now(1, Stamp::default()), 1);
    assert!(buffer.redo());
    assert_eq!((buffer.text().to_string(), buffer.cursor()), ("twoend".to_owned(), 3));
}

#[test]
fn line_ends_stay_those_of_the_file() {
    let mut buffer = buffer("\ta\r\nb");
    buffer.go(Motion::LineEnd, false);
    buffer.break_line();
    buffer.insert("x\ny");
    assert_eq!(buffer.text(), "\ta\r\n\tx\r\ny\r\nb");
    buffer.delete(Motion::Right);
    buffer.go(Motion::LineStart, false);
    buffer.delete(Motion::Left);
    assert_eq!(buffer.text(), "\ta\r\n\txyb");
}

#[test]
fn moving_down_keeps_its_column_past_short_lines_and_tabs() {
    let mut buffer = buffer("abcdef\n\n\txyz");
    buffer.move_to(5, false);
    buffer.go(Motion::Lines(1), false);
    buffer.go(Motion::Lines(1), true);
    assert_eq!((buffer.line_and_column(), buffer.selected_text()), ((2, 5), "\n\tx".to_owned()));
    buffer.indent(false);
    buffer.indent(true);
    assert_eq!(buffer.text(), "abcdef\n\t\n\txyz");
}

#[test]
fn columns_and_places_agree_on_a_very_long_line() {
    let buffer = buffer(&"a\tö".repeat(2000));
    let line = buffer.line(0);
    for (place, (_, column)) in line.cells(line.places.clone()).enumerate().step_by(97) {
        assert_eq!((line.column_of(place), line.place_at(column)), (column, place));
    }
    assert!(line.around(5000..5100).len() < 1200);
}

#[test]
fn random_edits_undo_to_the_original() {
    use Motion::*;
    let motions = [Left, Right, WordLeft, WordRight, Lines(-1), Lines(2), LineStart, LineEnd, Start, End];
    for (seed, original) in (0..60).zip(["", "<a>\r\n\t<ö x='1'/>\r\n</a>", "a\rb\n\n  c"].iter().cycle()) {
        let (mut random, mut buffer) = (fastrand::Rng::with_seed(seed), buffer(original));
        for _ in 0..200 {
            match random.u8(..8) {
                0 | 1 => buffer.insert(random.choice(["a", "ö", " ", "x\ny", ""]).unwrap()),
                2 => buffer.delete(random.choice(motions).unwrap()),
                3 => buffer.break_line(),
                4 => buffer.indent(random.bool()),
                5 => _ = if random.bool() { buffer.undo() } else { buffer.redo() },
                _ => buffer.go(random.choice(motions).unwrap(), random.bool()),
            }
            let end = buffer.place_now(original.chars().count(), Stamp::default());
            assert_eq!(end, buffer.text().len_chars());
        }
        while buffer.undo() {}
        assert_eq!(buffer.text(), original);
    }
}

#[test]
fn a_search_goes_round_the_end_and_across_stretches() {
    let edge = (1 << 20) - 2;
    let text = Rope::from_str(&format!("{}Needle{}needle", "ö".repeat(edge), "-".repeat(edge)));
    let find = |query, place, is_backwards| {
        let mut search = Search::new(query, place, is_backwards);
        std::iter::repeat_with(|| search.advance(&text)).find(|step| *step != Searched::Unfinished).unwrap()
    };
    let at = |start| Searched::Found(start..start + 6);
    assert_eq!(find("NEEDLE", 0, false), at(edge));
    assert_eq!(find("needle", edge + 1, false), at(2 * edge + 6));
    assert_eq!(find("needle", 2 * edge + 7, false), at(edge));
    assert_eq!(find("needle", edge, true), at(2 * edge + 6));
    assert_eq!(find("pin", 5, true), Searched::Nowhere);
}

#[test]
fn xml_comments_and_tags_go_on_over_lines() {
    let mut state = 0;
    let lines = ["<a b='>' <!-- <c", "d> --> e</f", "g=\"'\">"].map(|line| {
        let tokens = xml(&line.chars().collect::<Vec<_>>(), &mut state);
        tokens.into_iter().map(|token| char::from(b" .knvc"[token as usize])).collect::<String>()
    });
    assert_eq!(lines, [".k n.vvv ccccccc", "cccccc  ..k", "n.vvv."]);
}

#[test]
fn initials_and_runs_of_letters_fit_best() {
    let best = |query| {
        let names = ["Zoom to region", "Reset layout", "Snap to grid", "Reload", "Save a copy", "Save as"];
        names.into_iter().max_by_key(|name| closeness(query, name)).unwrap()
    };
    assert_eq!(
        ["stg", "RELO", "lay", "save as"].map(best),
        ["Snap to grid", "Reload", "Reset layout", "Save as"]
    );
    assert_eq!(closeness("ts", "Stop"), None);
}
