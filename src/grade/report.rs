//! The marks of a class as a table, as JSON and as CSV.

use unicode_width::UnicodeWidthStr;

use super::Spec;
use super::marks::{Mark, Verdict};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

pub struct Report<'a> {
    pub(super) spec: &'a Spec,
    pub(super) marks: Vec<Mark>,
}

/// One line for each reason, with the cases that it holds for unless that is all of them.
fn reasons(mark: &Mark) -> Vec<String> {
    let mut groups: Vec<(&str, Vec<&str>)> = Vec::new();
    for (name, reason) in mark.cases.iter().filter_map(|case| Some((&case.name, case.reason.as_deref()?))) {
        match groups.iter_mut().find(|(known, _)| *known == reason) {
            Some((_, names)) => names.push(name),
            None => groups.push((reason, vec![name])),
        }
    }
    let line = |(reason, names): (&str, Vec<&str>)| match names.len() == mark.cases.len() {
        true => reason.to_owned(),
        false => format!("{}: {reason}", names.join(", ")),
    };
    groups.into_iter().map(line).collect()
}

/// Those of loading the program and of running it, each once.
fn warnings(mark: &Mark) -> Vec<String> {
    const MAX_SHOWN: usize = 3;
    let mut all: Vec<&String> = Vec::new();
    for warning in mark.warnings.iter().chain(mark.cases.iter().flat_map(|case| &case.warnings)) {
        all.extend((!all.contains(&warning)).then_some(warning));
    }
    let more =
        (all.len() > MAX_SHOWN).then(|| format!("and {} more, which --json lists", all.len() - MAX_SHOWN));
    all.into_iter().take(MAX_SHOWN).chain(&more).map(|warning| format!("warning: {warning}")).collect()
}

/// So that no name can steer the terminal, or fake a row.
fn printable(text: &str) -> String {
    let steers = |letter: char| {
        letter.is_control() || matches!(letter, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    text.chars()
        .map(|letter| if steers(letter) { letter.escape_default().to_string() } else { letter.into() })
        .collect()
}

/// Whether a spreadsheet would take it for a formula, a number, a date or a truth value.
fn is_misread(text: &str) -> bool {
    let letters = text.chars().filter(|letter| letter.is_alphabetic()).collect::<String>().to_lowercase();
    let is_month = letters.len() >= 3 && MONTHS.iter().any(|month| month.starts_with(&letters));
    let is_numeric = is_month || ["", "e", "t", "am", "pm"].contains(&letters.as_str());
    let has_ending = text.rsplit_once('.').is_some_and(|(_, ending)| ending.contains(char::is_alphabetic));
    text.trim_start().starts_with(['=', '+', '-', '@', '\'', '＝', '＋', '－', '＠'])
        || (is_numeric && !has_ending && text.contains(|letter: char| letter.is_ascii_digit()))
        || ["true", "false"].iter().any(|truth| text.eq_ignore_ascii_case(truth))
}

fn cell(text: &str) -> String {
    let text = printable(text);
    format!("\"{}{}\"", if is_misread(&text) { "'" } else { "" }, text.replace('"', "\"\""))
}

impl Report<'_> {
    pub fn count_with_warnings(&self) -> usize {
        self.marks.iter().filter(|mark| !warnings(mark).is_empty()).count()
    }

    pub fn table(&self) -> String {
        let mut rows = vec![["Submission", "Points", "Cases", "Why not"].map(str::to_owned)];
        for mark in &self.marks {
            let passed = mark.cases.iter().filter(|case| case.verdict == Verdict::Passed).count();
            let mut reasons =
                reasons(mark).into_iter().chain(warnings(mark)).map(|reason| printable(&reason));
            rows.push([
                printable(&mark.name),
                format!("{}/{}", mark.points, self.spec.points()),
                format!("{passed}/{}", mark.cases.len()),
                reasons.next().unwrap_or_default(),
            ]);
            rows.extend(reasons.map(|reason| [String::new(), String::new(), String::new(), reason]));
        }
        let [names, points, cases] =
            [0, 1, 2].map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0));
        let line = |[name, earned, passed, reason]: &[String; 4]| {
            let gap = " ".repeat(names - name.width());
            format!("{name}{gap}  {earned:>points$}  {passed:>cases$}  {reason}").trim_end().to_owned() + "\n"
        };
        rows.iter().map(line).collect()
    }

    pub fn json(&self) -> String {
        let cases =
            self.spec.cases.iter().map(|case| serde_json::json!({"name": case.name, "points": case.points}));
        let cases: Vec<_> = cases.collect();
        format!(
            "{:#}\n",
            serde_json::json!({"points": self.spec.points(), "cases": cases, "submissions": self.marks})
        )
    }

    pub fn csv(&self) -> String {
        let names: Vec<String> = self.spec.cases.iter().map(|case| cell(&case.name)).collect();
        let row = |mark: &Mark| {
            let points: Vec<String> = mark.cases.iter().map(|case| case.points.to_string()).collect();
            let (name, reasons) = (cell(&mark.name), cell(&reasons(mark).join("; ")));
            format!("{name},{},{},{},{reasons}\n", mark.points, self.spec.points(), points.join(","))
        };
        let header = format!("submission,points,possible,{},reasons\n", names.join(","));
        let text: String = std::iter::once(header).chain(self.marks.iter().map(row)).collect();
        // Excel needs the mark to read UTF-8. Plain ASCII goes without, as scripts take it for a part of the header.
        if text.is_ascii() { text } else { format!("\u{FEFF}{text}") }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_spreadsheet_would_misread_gets_an_apostrophe() {
        for name in ["=1+1", " @a", "+x", "-x", "007", "1e5", "2024-01-02", "3/4", "Mar1", "TRUE", "'a"] {
            assert_eq!(cell(name), format!("\"'{name}\""));
        }
        for name in ["ada.s", "007.s", "may", "case 1", "s123", "Åsa, Ö"] {
            assert_eq!(cell(name), format!("\"{name}\""));
        }
        assert_eq!(cell("\t=\"a\"\n"), r#""\t=""a""\n""#);
    }
}
