//! Messages in a stream of bytes. After one that is malformed, reading goes on with the next.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::Value;

const LENGTH: &str = "content-length:";

/// What came in place of a message.
pub struct Malformed {
    /// That of the request, or null if it cannot be told.
    pub id: Value,
    pub code: ErrorCode,
    pub reason: String,
}

#[derive(Default)]
struct Header {
    length: Option<u64>,
    is_foreign_charset: bool,
}

/// The next message, or `None` once the stream has ended.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    loop {
        let header = header(input)?;
        let Some(length) = header.length else {
            return Some(Err(unparsed("a header has no valid `Content-Length`")));
        };
        // The length is not trusted with an allocation.
        let mut body = Vec::new();
        if input.take(length).read_to_end(&mut body).ok()? as u64 != length {
            return None;
        }
        if header.is_foreign_charset {
            return Some(Err(unparsed("a message must be in UTF-8")));
        }
        if let Some(message) = parse(&body).transpose() {
            return Some(message);
        }
    }
}

/// Reads up to an empty line.
fn header(input: &mut impl BufRead) -> Option<Header> {
    let (mut header, mut has_begun) = (Header::default(), false);
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if !line.trim().is_empty() {
            has_begun = true;
        } else if has_begun {
            return Some(header);
        }
        // The field may follow the rest of a body whose length was wrong or missing.
        if let Some((_, value)) = line.rsplit_once(LENGTH) {
            header.length = value.trim().parse().ok();
        } else if line.starts_with("content-type:")
            && let Some((_, charset)) = line.split_once("charset=")
        {
            header.is_foreign_charset = !charset.contains("utf-8") && !charset.contains("utf8");
        }
    }
}

/// A response is never answered, so one that is malformed is `None`.
fn parse(body: &[u8]) -> Result<Option<Message>, Malformed> {
    let value: Value = serde_json::from_slice(body)
        .map_err(|error| unparsed(&format!("a message is not JSON: {error}")))?;
    let id = value.get("id").cloned();
    let invalid = |reason: String| Malformed {
        id: (id.clone().filter(|id| id.is_string() || id.is_number())).unwrap_or_default(),
        code: ErrorCode::InvalidRequest,
        reason: format!("a message is not of JSON-RPC's form: {reason}"),
    };
    let is_response = value.get("result").or(value.get("error")).is_some();
    let message = if !value.is_object() {
        return Err(invalid("it is no object".to_owned()));
    } else if is_response && value.get("method").is_none() {
        return Ok(serde_json::from_value(value).ok().map(Message::Response));
    } else if id.is_some() {
        serde_json::from_value(value).map(Message::Request)
    } else {
        serde_json::from_value(value).map(Message::Notification)
    };
    message
        .map(Some)
        .map_err(|error| invalid(error.to_string()))
}

fn unparsed(reason: &str) -> Malformed {
    Malformed {
        id: Value::Null,
        code: ErrorCode::ParseError,
        reason: reason.to_owned(),
    }
}

pub fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
