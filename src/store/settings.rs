//! A versioned JSON file of settings. One that cannot be understood is never written over.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::diagnostic::Source;
use crate::files::{self, Input, Replace};

const VERSION: u64 = 1;

/// A missing file gives the defaults.
pub fn load<T: DeserializeOwned + Default>(path: &Path) -> Result<T, String> {
    Ok(read(path)?.0)
}

/// Reads the file again before `change`, so that what another window has stored meanwhile stays.
pub fn update<T: DeserializeOwned + Serialize + Default>(
    path: &Path,
    change: impl FnOnce(&mut T),
) -> Result<(), String> {
    let fail = |reason: &dyn std::fmt::Display| format!("cannot write {}: {reason}", path.display());
    let (mut settings, mut fields) = read::<T>(path)?;
    change(&mut settings);
    // By way of text, which keeps 0.8 from becoming 0.800000011920929.
    let known = serde_json::to_string(&settings).and_then(|text| serde_json::from_str::<Map<_, _>>(&text));
    fields.extend(known.map_err(|error| fail(&error))?);
    fields.insert("version".to_owned(), VERSION.into());
    std::fs::create_dir_all(path.parent().unwrap_or(path)).map_err(|error| fail(&error))?;
    let text = format!("{:#}\n", Value::Object(fields));
    files::write(path, text.as_bytes(), Replace::Only(Input::Settings)).map_err(|error| error.to_string())
}

/// Also gives all fields, with those that `T` does not know.
fn read<T: DeserializeOwned + Default>(path: &Path) -> Result<(T, Map<String, Value>), String> {
    if !path.is_file() {
        return Ok(Default::default());
    }
    let source = Source::read(path, Input::Settings)?;
    let refuse = |reason: &dyn std::fmt::Display| format!("cannot read {}: {reason}", path.display());
    let fields: Map<String, Value> = serde_json::from_str(source.text()).map_err(|error| refuse(&error))?;
    match fields.get("version").and_then(Value::as_u64) {
        Some(..=VERSION) => {
            Ok((serde_json::from_str(source.text()).map_err(|error| refuse(&error))?, fields))
        }
        Some(newer) => Err(refuse(&format_args!("it has version {newer}, from a newer Latchwork"))),
        None => Err(refuse(&"it has no version")),
    }
}
