//! Bytes to text.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::ImportError;

/// The largest file that is read.
const MOST_BYTES: u64 = 256 << 20;

fn unreadable(path: &Path) -> impl Fn(std::io::Error) -> ImportError {
    move |error| ImportError::new(path, None, format!("cannot read it ({error}); check the path"))
}

fn within_limit(path: &Path, bytes: u64) -> Result<(), ImportError> {
    let (size, most) = (bytes.div_ceil(1 << 20), MOST_BYTES >> 20);
    let message = || {
        format!(
            "it has {size} MB, and the limit is {most} MB; save only the columns that are needed"
        )
    };
    if size > most { Err(ImportError::new(path, None, message())) } else { Ok(()) }
}

/// Refuses a file that is too large, without reading it.
pub fn check_size(path: &Path) -> Result<(), ImportError> {
    within_limit(path, std::fs::metadata(path).map_err(unreadable(path))?.len())
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, ImportError> {
    check_size(path)?;
    // A pipe has no size until it is read.
    let (file, mut bytes) = (std::fs::File::open(path).map_err(unreadable(path))?, Vec::new());
    file.take(MOST_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable(path))?;
    within_limit(path, bytes.len() as u64).map(|()| bytes)
}

/// The text of a file in UTF-8, UTF-16 or a Western code page, with `\n` for every line end.
pub fn read_text(path: &Path) -> Result<String, ImportError> {
    decode(path, read_bytes(path)?)
}

pub(crate) fn decode(path: &Path, bytes: Vec<u8>) -> Result<String, ImportError> {
    let zeros = |from: usize| {
        bytes.iter().take(400).skip(from).step_by(2).filter(|&&byte| byte == 0).count()
    };
    let wide = match (zeros(0), zeros(1)) {
        (even, odd) if odd > 2 + 4 * even => Some(UTF_16LE),
        (even, odd) if even > 2 + 4 * odd => Some(UTF_16BE),
        _ => None,
    };
    let mut text = match Encoding::for_bom(&bytes).map(|found| found.0).or(wide) {
        Some(encoding) => encoding.decode(&bytes).0.into_owned(),
        None => String::from_utf8(bytes)
            .unwrap_or_else(|error| WINDOWS_1252.decode(error.as_bytes()).0.into_owned()),
    };
    text.truncate(text.trim_end_matches(['\0', '\u{1a}']).len());
    if text.contains('\0') {
        let message = "it is not text in UTF-8, UTF-16 or a Windows code page; save it as UTF-8";
        return Err(ImportError::new(path, None, message));
    }
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(text)
}
