//! The files of a program, in one range of offsets.
//!
//! A span in the main file is a range of bytes of its text. The included files follow each other
//! from 2³¹ on, so a span says by itself which file it is in.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use treize_engine::{Diagnostic, Files};
use treize_syntax::{MAX_TEXT, Problem, Source, Span};

use crate::syntax::Name;

/// The offset of the first included file.
const INCLUDED: usize = 1 << 31;

/// Where `include NAME;` looks, among the built-in files.
const LIBRARY: &str = "queries/programs/library";

/// Whether `span` is in an included file.
pub fn is_included(span: Span) -> bool {
    span.range().start >= INCLUDED
}

/// A program's main file, and the files that it has been found to include.
#[derive(Clone)]
pub struct Sources<'a> {
    files: &'a dyn Files,
    builtin: &'a dyn Files,
    main: Rc<File>,
    /// By ascending offset. Each is read once, so every parse gives it the same spans.
    included: Rc<RefCell<Vec<Rc<File>>>>,
}

/// One file of a program.
pub struct File {
    /// Its name and text.
    pub source: Source,
    /// The offset of its first byte.
    pub(crate) start: usize,
    address: Address,
    pub(crate) identity: Address,
    /// Where it was first included, in words.
    includer: Option<String>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Address {
    is_builtin: bool,
    path: PathBuf,
}

impl<'a> Sources<'a> {
    /// `main` is the text at `path`. What it includes comes from `files`, or from the library in
    /// `builtin`.
    pub fn new(main: Source, path: &Path, files: &'a dyn Files, builtin: &'a dyn Files) -> Self {
        let address = |path| Address {
            is_builtin: false,
            path,
        };
        let main = File {
            source: main,
            start: 0,
            address: address(path.to_owned()),
            identity: address(files.identity(path)),
            includer: None,
        };
        Sources {
            files,
            builtin,
            main: Rc::new(main),
            included: Rc::default(),
        }
    }

    /// The same program with another text for its main file. The two agree on all included spans.
    pub fn revised(&self, main: Source) -> Sources<'a> {
        let main = File {
            source: main,
            start: 0,
            address: self.main.address.clone(),
            identity: self.main.identity.clone(),
            includer: None,
        };
        Sources {
            main: Rc::new(main),
            ..self.clone()
        }
    }

    /// The main file.
    pub fn main(&self) -> &Source {
        &self.main.source
    }

    /// The files that parsing has read, in the order of their `include`s.
    pub fn included(&self) -> Vec<Rc<File>> {
        self.included.borrow().clone()
    }

    /// The file that `span` is in, and the same span as bytes of that file's text.
    pub fn locate(&self, span: Span) -> (Rc<File>, Span) {
        let (range, included) = (span.range(), self.included.borrow());
        let file = included.iter().rfind(|file| file.start <= range.start);
        let file = file.unwrap_or(&self.main);
        let within = Span::between(range.start - file.start, range.end - file.start);
        (file.clone(), within)
    }

    /// The text that `span` covers.
    pub fn text(&self, span: Span) -> String {
        let (file, span) = self.locate(span);
        file.source.slice(span).to_owned()
    }

    /// `line 3`, and the name of its file too unless `reader` is in the same.
    pub(crate) fn line(&self, span: Span, reader: Span) -> String {
        let (file, span) = self.locate(span);
        let line = file.source.position(span.start).line;
        if Rc::ptr_eq(&file, &self.locate(reader).0) {
            format!("line {line}")
        } else {
            format!("line {line} of `{}`", file.source.name())
        }
    }

    /// Says where the abbreviation `name` is defined, in a note on `reader`.
    pub(crate) fn defined_on(&self, name: &Name, reader: Span) -> String {
        format!(
            "`{}` is defined on {}",
            name.text,
            self.line(name.span, reader)
        )
    }

    /// `problem` as an error in the file that it is about.
    pub fn diagnostic(&self, mut problem: Problem) -> Diagnostic {
        let (file, span) = self.locate(problem.span);
        problem.span = span;
        let includer = file.includer.iter();
        (problem.notes).extend(includer.map(|place| format!("this file is included on {place}")));
        Diagnostic::rejection(problem, Some(&file.source))
    }

    pub(crate) fn main_file(&self) -> Result<Rc<File>, Problem> {
        if self.main().text().len() >= INCLUDED {
            return Err(too_large(Span::default()));
        }
        Ok(self.main.clone())
    }

    /// The file for `include name;`, which stands at `span`.
    pub(crate) fn library(&self, name: &str, span: Span) -> Result<Rc<File>, Problem> {
        let path = PathBuf::from(format!("{LIBRARY}/{name}.loop"));
        if !self.builtin.is_file(&path) {
            let note = format!("for a file of your own, write `include \"{name}.loop\";`");
            return Err(Problem::new(span, format!("there is no library `{name}`")).note(note));
        }
        let address = Address {
            is_builtin: true,
            path,
        };
        self.read(address, span)
    }

    /// The file for `include "path";`, which stands at `span`.
    pub(crate) fn beside(&self, path: &str, span: Span) -> Result<Rc<File>, Problem> {
        let mut address = self.locate(span).0.address.clone();
        address.path.pop();
        address.path.push(path.replace('\\', "/"));
        self.read(address, span)
    }

    fn read(&self, address: Address, span: Span) -> Result<Rc<File>, Problem> {
        let Address { is_builtin, path } = &address;
        let (files, name) = match path.strip_prefix(LIBRARY) {
            Ok(name) if *is_builtin => (self.builtin, format!("<library>/{}", name.display())),
            _ => (self.files, path.display().to_string()),
        };
        let identity = Address {
            is_builtin: *is_builtin,
            path: files.identity(path),
        };
        let mut known = self.included().into_iter().chain([self.main.clone()]);
        if let Some(file) = known.find(|file| file.identity == identity) {
            return Ok(file);
        }
        if !files.is_file(path) {
            return Err(Problem::new(span, format!("there is no file `{name}`"))
                .note("a path starts from the folder of the file that it stands in"));
        }
        let bytes = files
            .read(path)
            .map_err(|error| Problem::new(span, format!("cannot read `{name}`: {error}")))?;
        let source = Source::from_bytes(name, &bytes);
        // The gap keeps the end of one file apart from the start of the next.
        let after = |last: &Rc<File>| last.start + last.source.text().len() + 1;
        let start = self.included.borrow().last().map_or(INCLUDED, after);
        if source.text().len() >= MAX_TEXT - start {
            return Err(too_large(span));
        }
        let (parent, span) = self.locate(span);
        let line = parent.source.position(span.start).line;
        let file = Rc::new(File {
            source,
            start,
            address,
            identity,
            includer: Some(format!("line {line} of `{}`", parent.source.name())),
        });
        self.included.borrow_mut().push(file.clone());
        Ok(file)
    }
}

fn too_large(span: Span) -> Problem {
    Problem::new(span, "this program is over 2 GB")
}
