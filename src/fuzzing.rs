//! The entry point of the fuzz targets in `fuzz/`. It exists only under `cargo fuzz`.

use crate::cli;
use crate::load::{self, Input, Loaded, Options};
use crate::progress::Progress;
use crate::syntax::{self, Format, Lookup, Syntax};

/// Showing a warning is slow, and the first few try the same code as the rest.
const WARNINGS_SHOWN: usize = 3;

/// Reads `bytes` in the format that `--input-format` calls `format`, then shows or writes whatever
/// came of it. All results are dropped: only a panic or a hang is a finding.
pub fn read(format: &str, bytes: &[u8]) {
    let format = cli::input_format(format).expect("the name of a format");
    let Ok(text) = load::decode::text(bytes.to_vec()) else {
        return;
    };
    Format::detect(&text);

    let input = Input::Text {
        name: "fuzz".into(),
        text,
    };
    let options = Options {
        format: Some(format),
        ..Options::default()
    };
    match load::load(&[input], &options, &Progress::default()) {
        Ok(loaded) => show_and_write(&loaded),
        Err(error) => drop(error.render(false)),
    }
}

/// Reads `bytes` as a table, in CSV or JSON lines, with the columns `a`, `b` and `c.d`.
pub fn read_table(bytes: &[u8]) {
    const STATEMENTS: &str = r#"
From "t": {a} Type r some {b} at {c.d}..{b} else {c.d} + {a}d
From "t" where {b} != "x" and {a} > 0: {a} v = {b}
From "t" where {c.d} < 2020-01-01T10:00Z: {a} Label {b}
"#;

    let folder = tempfile::tempdir().expect("a temporary folder");
    std::fs::write(folder.path().join("t"), bytes).expect("room for the table");
    let input = Input::Text {
        name: "fuzz".into(),
        text: STATEMENTS.into(),
    };
    let options = Options {
        data: Some(folder.path().into()),
        ..Options::default()
    };
    match load::load(&[input], &options, &Progress::default()) {
        Ok(loaded) => show_and_write(&loaded),
        Err(error) => drop(error.render(false)),
    }
}

fn show_and_write(loaded: &Loaded) {
    for warning in loaded.warnings.iter().take(WARNINGS_SHOWN) {
        drop(warning.render(false));
    }

    let kb = &loaded.kb;
    let lookup = Lookup::new(kb);
    let axioms: Vec<_> = kb.axiom_ids().collect();
    for syntax in [Syntax::Functional, Syntax::Kb] {
        drop(syntax::write(kb, &lookup, &axioms, &[], syntax));
    }
}
