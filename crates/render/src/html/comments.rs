//! The comments between declarations, as headings and paragraphs.

use treize_engine::{Passage, Tagged};

pub enum Remark<'a> {
    /// A line that starts with `%%`.
    Heading(&'a str),
    /// Lines of comment with no empty one between them.
    Paragraph(String),
    Directive(&'a Tagged),
    /// What is not shown, but parts a comment from the next declaration.
    Gap,
}

pub fn remarks(passages: &[Passage]) -> Vec<Remark<'_>> {
    let mut remarks = Vec::new();
    // Whether the last passage was a line of a paragraph.
    let mut is_paragraph_open = false;
    for passage in passages {
        let continues = std::mem::take(&mut is_paragraph_open);
        match passage {
            Passage::EmptyLine => remarks.push(Remark::Gap),
            // A mode is drawn with its judgment, and `%name` only guides the printer.
            Passage::Directive { keyword, .. } if keyword == "%mode" || keyword == "%name" => {
                remarks.push(Remark::Gap);
            }
            Passage::Directive { text, .. } => remarks.push(Remark::Directive(text)),
            Passage::BlockComment(inside) => {
                let paragraphs = inside.split("\n\n").map(str::trim);
                for paragraph in paragraphs.filter(|paragraph| !paragraph.is_empty()) {
                    remarks.push(Remark::Paragraph(paragraph.to_owned()));
                }
            }
            Passage::LineComment(line) => {
                let words = line.trim_start_matches('%').trim_end();
                if words.is_empty() {
                    // A bare `%` only ends the paragraph.
                } else if line.starts_with("%%") {
                    let heading = words.trim_end_matches(['%', ' ']).trim_start();
                    remarks.push(Remark::Heading(heading));
                } else {
                    // One space belongs to the `%`. Any more are indentation.
                    let words = words.strip_prefix(char::is_whitespace).unwrap_or(words);
                    match remarks.last_mut() {
                        Some(Remark::Paragraph(text)) if continues => text.extend(["\n", words]),
                        _ => remarks.push(Remark::Paragraph(words.to_owned())),
                    }
                    is_paragraph_open = true;
                }
            }
        }
    }
    remarks
}
