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

/// With an empty name for none.
fn subcommands() -> Vec<String> {
    let help = latchwork(&["-h"]).succeeded().stdout;
    let rows =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = rows.filter_map(|row| row.split_whitespace().next()).filter(|name| *name != "help");
    names.chain([""]).map(String::from).collect()
}

/// A folder with the files that the examples name.
fn playground() -> Folder {
    let folder = Folder::new();
    fs::create_dir(folder.path("class")).expect("a writable folder");
    for name in ["sort.s", "main.s", "class/first.s"] {
        folder.write(name, sample("greeting.s"));
    }
    for (name, original) in [
        ("adder.blif", "adder.blif"),
        ("adder2.blif", "adder.blif"),
        ("tests.txt", "vectors.txt"),
        ("cases.toml", "cases.toml"),
        ("design.xml", "toggle.xml"),
        ("DESIGN", "toggle.xml"),
        ("program.objdump", "greeting.objdump"),
    ] {
        folder.write(name, sample(original));
    }
    folder.write("lib.s", "helper: jr $ra\nnop\n");
    folder.write("sort.c", "int main(void) { return 0; }\n");
    folder
}

/// A line that opens a window gets as far as looking for a display.
#[cfg(unix)]
fn assert_runs(line: &str, folder: &Folder) {
    let script = format!("latchwork() {{ \"$LATCHWORK\" \"$@\"; }}; {}", line.replace(" [PROGRAM]", ""));
    let mut shell = std::process::Command::new("sh");
    shell
        .args(["-c", &script])
        .env("LATCHWORK", env!("CARGO_BIN_EXE_latchwork"))
        .current_dir(folder.path(""));
    let run = finish(
        shell
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .env("HOME", folder.path(""))
            .env_remove("XDG_DATA_HOME"),
    );
    let wants_window =
        ["there is no display", "this build has no window"].iter().any(|words| run.stderr.contains(words));
    assert!(run.status == 0 || (run.status == 1 && wants_window), "{line}: {}", run.stderr);
}

#[test]
#[cfg(unix)]
fn every_command_has_examples_in_its_help_and_they_run() {
    let folder = playground();
    for subcommand in subcommands() {
        let help = latchwork(&format!("{subcommand} --help").split_whitespace().collect::<Vec<_>>())
            .succeeded()
            .stdout;
        let examples: Vec<&str> = help.lines().skip_while(|line| *line != "Examples:").skip(1).collect();
        assert!(!examples.is_empty(), "{subcommand}");
        examples.iter().for_each(|line| assert_runs(line, &folder));
    }
    assert!(folder.read("share/applications/latchwork.desktop").contains("\nIcon=latchwork\n"));
    assert!(latchwork(&["completions", "fish"]).succeeded().stdout.contains("-l turn-penalty"));
}

#[test]
#[cfg(unix)]
#[ignore = "needs yosys, gcc for MIPS and ../shared"]
fn the_manuals_commands_run() {
    let mut count = 0;
    for (_, text) in pages() {
        let folder = playground();
        std::os::unix::fs::symlink(format!("{ROOT}/designs"), folder.path("designs")).unwrap();
        fs::copy(shared("syncsim/designs/mips_pipe.xml"), folder.path("mips_pipe.xml")).unwrap();
        let blocks = text.split("```sh\n").skip(1).filter_map(|rest| rest.split("```").next());
        for line in blocks
            .flat_map(str::lines)
            .filter(|line| line.starts_with("latchwork") || line.starts_with("mips-"))
        {
            assert_runs(line, &folder);
            count += 1;
        }
    }
    assert!(count > 35, "{count}");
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
    for subcommand in subcommands().iter().map(String::as_str) {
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
        let named = product.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
            Some(list) => list.split('}').next().unwrap().split(',').collect(),
            None => vec![rest],
        });
        for used in named.filter_map(|rest| rest.trim().split(|c: char| !c.is_alphanumeric()).next()) {
            assert!(
                used == module || row_of(used).unwrap() < row_of(module).unwrap(),
                "{path:?} imports {used}"
            );
        }
    }
}
