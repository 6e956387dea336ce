//! The manual and the shipped files, against the product.

use std::fs;

use crate::support::*;

fn pages() -> Vec<(String, String)> {
    let docs =
        fs::read_dir(format!("{ROOT}/docs")).expect("a folder of docs").flatten().map(|entry| entry.path());
    let paths = docs
        .filter(|path| path.extension().is_some_and(|e| e == "md"))
        .chain([format!("{ROOT}/README.md").into()]);
    paths.map(|path| (path.to_string_lossy().into_owned(), fs::read_to_string(path).expect("text"))).collect()
}

#[test]
fn every_link_leads_somewhere() {
    for (path, text) in pages() {
        let folder = std::path::Path::new(&path).parent().unwrap();
        for target in text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            assert!(target.starts_with("http") || folder.join(target).exists(), "{path} links to {target}");
        }
    }
}

#[test]
fn the_parts_page_is_current() {
    let page = fs::read_to_string(format!("{ROOT}/docs/parts.md")).unwrap();
    assert!(page == latchwork(&["parts"]).succeeded().stdout, "run `latchwork parts > docs/parts.md`");
}

#[test]
fn every_option_is_in_the_manual() {
    let manual: String = pages().into_iter().map(|(_, text)| text).collect();
    for subcommand in [
        "", "run", "asm", "grade", "check", "layout", "route", "convert", "export", "compare", "maze",
        "channel",
    ] {
        let arguments: Vec<&str> = [subcommand, "-h"].into_iter().filter(|word| !word.is_empty()).collect();
        let help = latchwork(&arguments).succeeded().stdout;
        let options = help
            .lines()
            .filter_map(|line| line.split_whitespace().take(2).find(|word| word.starts_with("--")));
        for option in options {
            assert!(manual.contains(&option[1..]), "{subcommand} {option} is not in the manual");
        }
    }
}

/// A module may import only from those in earlier rows of the table in the architecture page.
#[test]
fn modules_import_only_from_the_rows_above() {
    let page = fs::read_to_string(format!("{ROOT}/docs/architecture.md")).unwrap();
    let rows: Vec<&str> = page
        .lines()
        .filter(|line| line.starts_with("| `"))
        .filter_map(|line| line.split('|').nth(1))
        .collect();
    let row_of = |module: &str| rows.iter().position(|row| row.contains(&format!("`{module}`")));
    let mut paths = vec![std::path::PathBuf::from(format!("{ROOT}/src"))];
    while let Some(path) = paths.pop() {
        let Ok(text) = fs::read_to_string(&path) else {
            paths.extend(fs::read_dir(&path).into_iter().flatten().map(|entry| entry.unwrap().path()));
            continue;
        };
        let module =
            path.strip_prefix(format!("{ROOT}/src")).unwrap().iter().next().unwrap().to_string_lossy();
        let module = module.trim_end_matches(".rs");
        let is_test = path.to_string_lossy().contains("tests");
        if matches!(module, "lib" | "main") || is_test {
            continue;
        }
        let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        assert!(module == "app" || !(product.contains("bevy::") || product.contains("egui::")), "{path:?}");
        for used in product
            .split("crate::")
            .skip(1)
            .filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric()).next())
        {
            assert!(
                used == module || row_of(used).unwrap() < row_of(module).unwrap(),
                "{path:?} imports {used}"
            );
        }
    }
}
