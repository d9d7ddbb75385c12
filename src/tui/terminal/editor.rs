//! Opens a file at a line in the user's editor.

use std::ffi::OsStr;
use std::path::{self, Path};
use std::process::Command;
use std::{env, io};

const DEFAULT_EDITOR: &str = if cfg!(windows) { "notepad" } else { "vi" };

/// Returns when the editor has ended. An error is worded for the user.
pub fn open(path: &Path, line: usize) -> io::Result<()> {
    // The name of an absolute path cannot be taken for an option.
    let mut command = command(&setting(), &path::absolute(path)?, line.max(1))?;
    match command.status() {
        Ok(_) => Ok(()),
        Err(error) => Err(io::Error::other(format!(
            "Cannot start {} ({}); set $EDITOR",
            command.get_program().display(),
            error.kind()
        ))),
    }
}

fn setting() -> String {
    ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| env::var(name).ok())
        .find(|value| !value.trim().is_empty())
        .unwrap_or_else(|| DEFAULT_EDITOR.into())
}

fn command(setting: &str, path: &Path, line: usize) -> io::Result<Command> {
    let words = words(setting)?;
    let Some((program, options)) = words.split_first() else {
        return Err(io::Error::other("$EDITOR names no program"));
    };

    let mut command = Command::new(program);
    command.args(options);
    let place = format!("{}:{line}", path.display());
    match Path::new(program).file_stem().and_then(OsStr::to_str) {
        Some("code" | "codium" | "cursor") => command.arg("--goto").arg(place),
        Some("hx" | "subl" | "zed") => command.arg(place),
        // It cannot be told a line.
        Some("notepad") => command.arg(path),
        _ => command.arg(format!("+{line}")).arg(path),
    };
    Ok(command)
}

/// Splits as a shell would, unless all of `setting` is a path, with its blanks and backslashes.
fn words(setting: &str) -> io::Result<Vec<String>> {
    let path = Path::new(setting);
    if path.is_absolute() && path.is_file() {
        return Ok(vec![setting.into()]);
    }
    shell_words::split(setting)
        .map_err(|error| io::Error::other(format!("Cannot read $EDITOR: {error}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn command_line(setting: &str) -> String {
        match command(setting, Path::new("/a.kb"), 3) {
            Ok(command) => {
                let mut words = vec![command.get_program()];
                words.extend(command.get_args());
                words.join(OsStr::new("|")).display().to_string()
            }
            Err(error) => error.to_string(),
        }
    }

    #[test]
    fn the_setting_is_split_as_by_a_shell_and_each_editor_is_told_the_line_its_way() {
        for (setting, expected) in [
            ("vi", "vi|+3|/a.kb"),
            ("emacsclient -a ''", "emacsclient|-a||+3|/a.kb"),
            ("\"/My Apps/code\" -w", "/My Apps/code|-w|--goto|/a.kb:3"),
            ("/My\\ Apps/subl", "/My Apps/subl|/a.kb:3"),
            ("notepad.exe", "notepad.exe|/a.kb"),
            ("'vi", "Cannot read $EDITOR: missing closing quote"),
            ("# vi", "$EDITOR names no program"),
        ] {
            assert_eq!(command_line(setting), expected);
        }
    }
}
