//! `latchwork desktop`: puts the program into the desktop's menu.

use std::io::{self, Write};
use std::path::PathBuf;

use super::{Failure, Outcome, outputs};
use crate::scene::icon;

#[derive(clap::Args)]
pub struct Arguments {
    /// Writes under this folder, such as /usr/local/share, and not under the user's own data folder
    #[arg(long, value_name = "FOLDER")]
    prefix: Option<PathBuf>,
}

/// As one argument of an `Exec` key. The specification escapes it once for the command line and once for the file.
fn quoted(path: &str) -> String {
    let escaped = |letter: char| match letter {
        '\\' => r"\\\\".to_owned(),
        '"' | '`' | '$' => format!(r"\\{letter}"),
        '%' => "%%".to_owned(),
        '\n' => r"\n".to_owned(),
        _ => letter.to_string(),
    };
    format!("\"{}\"", path.chars().map(escaped).collect::<String>())
}

pub fn run(Arguments { prefix }: &Arguments) -> Outcome {
    if cfg!(any(windows, target_os = "macos")) {
        return Err(Failure::because("desktop entries are for Linux and the BSDs"));
    }
    let folder = prefix
        .clone()
        .or_else(dirs::data_dir)
        .ok_or_else(|| Failure::because("there is no home folder; give --prefix"))?;
    let program = std::env::current_exe()
        .map_err(|error| Failure::because(format_args!("cannot find the program: {error}")))?;
    let entry = format!(
        "[Desktop Entry]\nType=Application\nName=Latchwork\nComment=Shows how a processor works\nExec={} %f\n\
         Icon=latchwork\nCategories=Education;Science;ComputerScience;\nStartupWMClass=latchwork\n",
        quoted(&program.to_string_lossy())
    );
    for (place, name, text) in [
        ("applications", "latchwork.desktop", entry),
        ("icons/hicolor/scalable/apps", "latchwork.svg", icon().to_svg()),
    ] {
        let (place, path) = (folder.join(place), folder.join(place).join(name));
        std::fs::create_dir_all(&place)
            .map_err(|error| Failure::because(format_args!("cannot make {}: {error}", place.display())))?;
        outputs::write(&path, text.as_bytes())?;
        writeln!(io::stdout(), "{}", path.display())?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_path_stays_one_argument() {
        assert_eq!(super::quoted("/a b/$c\"100%\\"), r#""/a b/\\$c\\"100%%\\\\""#);
    }
}
