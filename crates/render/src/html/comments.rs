//! What is written between declarations.

pub enum Remark {
    /// A line that starts with `%%`.
    Heading(String),
    /// Lines of comment with no empty one between them.
    Paragraph(String),
    Directive(String),
    /// An empty line, which parts a comment from the next declaration.
    Gap,
}

pub fn remarks(mut source: &str) -> Vec<Remark> {
    let mut remarks = Vec::new();
    // Whether the last line was a comment that the next may continue.
    let mut continues = false;
    while !source.is_empty() {
        source = source.trim_start_matches([' ', '\t', '\r']);
        let (line, mut rest) = source.split_once('\n').unwrap_or((source, ""));
        let follows = std::mem::take(&mut continues);
        let words = line.trim_start_matches('%');
        if line.is_empty() {
            remarks.push(Remark::Gap);
        } else if !line.starts_with('%') {
            // Another declaration shares the line, and is drawn in its own turn.
        } else if line.starts_with("%.") {
            break;
        } else if source.starts_with("%{") {
            let inside;
            (inside, rest) = block(source);
            let paragraphs = inside.split("\n\n").map(str::trim);
            let paragraphs = paragraphs.filter(|it| !it.is_empty());
            remarks.extend(paragraphs.map(|it| Remark::Paragraph(it.to_owned())));
            rest = rest.strip_prefix('\n').unwrap_or(rest);
        } else if words.trim().is_empty() {
            // A bare `%` only ends the paragraph.
        } else if line.starts_with("%%") {
            let heading = words.trim_end_matches(['%', ' ', '\r']).trim_start();
            remarks.push(Remark::Heading(heading.to_owned()));
        } else if line.starts_with("% ") || line.starts_with("%\t") {
            let words = words[1..].trim_end();
            match remarks.last_mut() {
                Some(Remark::Paragraph(text)) if follows => *text += &format!("\n{words}"),
                _ => remarks.push(Remark::Paragraph(words.to_owned())),
            }
            continues = true;
        } else {
            let directive;
            (directive, rest) = source.split_at(directive_length(source));
            remarks.push(Remark::Directive(directive.to_owned()));
            rest = rest.strip_prefix('\n').unwrap_or(rest);
        }
        source = rest;
    }
    remarks
}

/// The inside of the `%{ }%` that starts `source`, and what follows it. Such comments nest.
fn block(source: &str) -> (&str, &str) {
    let mut depth = 0;
    for (offset, pair) in source.as_bytes().windows(2).enumerate() {
        match pair {
            b"%{" => depth += 1,
            b"}%" if depth == 1 => return (&source[2..offset], &source[offset + 2..]),
            b"}%" => depth -= 1,
            _ => {}
        }
    }
    (&source[2..], "")
}

/// A directive ends at its first period outside a comment.
fn directive_length(source: &str) -> usize {
    let mut length = 0;
    for line in source.split_inclusive('\n') {
        let code = line.split_once("% ").map_or(line, |(code, _)| code);
        if let Some(period) = code.find('.') {
            return length + period + 1;
        }
        length += line.len();
    }
    length
}
