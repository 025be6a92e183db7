//! From a request to whoever answers it.

use serde::Serialize;
use treize_analysis::Programs;
use treize_engine::limits;
use treize_syntax::Span;

use crate::examples::examples;
use crate::message::{Completions, Request};
use crate::programs::Judge;
use crate::signatures::Signatures;

/// In WebAssembly the size of the first stack is not known. On this one, recursion can tell how
/// much is left, and need not take a new segment at each turn.
const STACK: usize = 8 << 20;

/// Answers the page's requests.
pub struct Playground {
    signatures: Signatures,
    programs: Judge,
}

impl Default for Playground {
    fn default() -> Playground {
        Playground {
            signatures: Signatures::new(),
            programs: Judge::new(),
        }
    }
}

impl Playground {
    /// The reply to `request`, or why there is none. Both are JSON.
    pub fn answer(&mut self, request: &str) -> Result<String, String> {
        let request = serde_json::from_str(request).map_err(|error| error.to_string())?;
        let reply = limits::with_stack(STACK, |_| self.reply(request));
        reply.map_err(|_| "the browser has no memory left".to_owned())
    }

    fn reply(&mut self, request: Request) -> String {
        let Playground {
            signatures,
            programs,
        } = self;
        match request {
            Request::Examples => json(examples()),
            Request::Translate { document } => json(programs.translate(&document)),
            Request::Run { document, call } => json(programs.run(&document, &call)),
            Request::Annotate { document } => json(programs.annotate(&document)),

            Request::Tokens { document } if document.is_program() => {
                json(document.places().tokens(&Programs::tokens(&document.text)))
            }
            Request::Hover { document, offset } if document.is_program() => {
                json(programs.hover(&document, offset))
            }
            Request::Complete { document, .. } if document.is_program() => {
                json((document.places()).at(Span::default(), Completions::default()))
            }
            Request::Actions { document, .. } if document.is_program() => json([(); 0]),
            Request::Check { document } if document.is_program() => json(programs.check(&document)),

            Request::Tokens { document } => json(signatures.tokens(&document)),
            Request::Hover { document, offset } => json(signatures.hover(&document, offset)),
            Request::Complete { document, offset } => json(signatures.complete(&document, offset)),
            Request::Actions { document, offset } => json(signatures.actions(&document, offset)),
            Request::Search {
                document,
                offset,
                search,
            } => json(signatures.search(&document, offset, search)),
            Request::Check { document } => json(signatures.check(&document)),
            Request::Query {
                document,
                goal,
                number,
            } => json(signatures.query(&document, &goal, number)),
        }
    }
}

fn json(reply: impl Serialize) -> String {
    serde_json::to_string(&reply).expect("every key of a reply is a string")
}
