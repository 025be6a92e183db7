//! Between paths and `file:` URIs.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b':')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// `None` if `uri` names no file of this system, as for a buffer that was never saved.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    let (scheme, rest) = uri.0.split_once(':')?;
    if !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let host = if host == "localhost" { "" } else { host };
    native(host, percent_decode_str(path).collect()).filter(|path| path.is_absolute())
}

#[cfg(unix)]
fn native(host: &str, path: Vec<u8>) -> Option<PathBuf> {
    use std::{ffi::OsString, os::unix::ffi::OsStringExt};
    host.is_empty().then(|| OsString::from_vec(path).into())
}

#[cfg(not(unix))]
fn native(host: &str, path: Vec<u8>) -> Option<PathBuf> {
    let path = String::from_utf8(path).ok()?.replace('/', "\\");
    if host.is_empty() {
        Some(path.trim_start_matches('\\').into())
    } else {
        Some(format!("\\\\{host}{path}").into())
    }
}

/// `path` is absolute.
pub fn from_path(path: &Path) -> Uri {
    if cfg!(unix) {
        let bytes = path.as_os_str().as_encoded_bytes();
        return format!("file://{}", percent_encode(bytes, ESCAPED)).into();
    }
    let path = path.to_string_lossy().replace('\\', "/");
    let slashes = if path.starts_with("//") { "" } else { "///" };
    format!("file:{slashes}{}", percent_encode(path.as_bytes(), ESCAPED)).into()
}
