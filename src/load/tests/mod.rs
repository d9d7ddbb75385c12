mod damage;
mod diagnostics;
mod formats;
mod imports;
mod labels;
mod releases;

use std::fs;
use std::path::Path;

use super::{Diagnostic, Input, Loaded, Options, load};
use crate::progress::Progress;

fn load_path(path: &Path) -> Result<Loaded, Diagnostic> {
    let input = Input::Path(path.into());
    load(&[input], &Options::default(), &Progress::default())
}

/// Writes `files` into a new folder and loads the one that is `opened`.
fn load_files(files: &[(&str, impl AsRef<[u8]>)], opened: &str) -> Result<Loaded, Diagnostic> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    load_path(&folder.path().join(opened))
}
