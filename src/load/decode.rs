//! From the bytes of a file to its text.

use std::io::Read;

/// Each message continues a sentence that starts with the file's name.
#[derive(Debug, thiserror::Error)]
pub enum Undecodable {
    #[error("is empty")]
    Empty,
    #[error("is a binary file, not an ontology")]
    Binary,
    #[error("is damaged or cut off: {0}")]
    Damaged(#[from] std::io::Error),
}

pub fn text(mut bytes: Vec<u8>) -> Result<String, Undecodable> {
    if bytes.starts_with(&[0x1f, 0x8b]) {
        let mut plain = Vec::new();
        flate2::read::MultiGzDecoder::new(&bytes[..]).read_to_end(&mut plain)?;
        bytes = plain;
    }
    let text = match encoding_rs::Encoding::for_bom(&bytes) {
        Some((encoding, _)) => encoding.decode(&bytes).0.into_owned(),
        None => String::from_utf8(bytes)
            .unwrap_or_else(|error| encoding_rs::WINDOWS_1252.decode(error.as_bytes()).0.into_owned()),
    };
    if text.trim_start().is_empty() {
        return Err(Undecodable::Empty);
    }
    if text.bytes().take(4096).any(|byte| byte == 0) {
        return Err(Undecodable::Binary);
    }
    Ok(text)
}
