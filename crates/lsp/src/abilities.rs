//! What each side can do, as they tell each other at the start.

use serde_json::{Value, json};
use treize_analysis::Class;

use crate::text::Encoding;

/// What a code action has the editor execute, to fill a hole, prove or refute.
pub const SEARCH_COMMAND: &str = "treize.search";

/// The semantic token of each class. All are among the protocol's own, which every theme colours.
pub const TOKEN_TYPES: [&str; 11] = [
    "type",
    "enumMember",
    "function",
    "namespace",
    "parameter",
    "variable",
    "macro",
    "keyword",
    "operator",
    "comment",
    "number",
];

/// Its position in [`TOKEN_TYPES`].
pub fn token_type(class: Class) -> u32 {
    match class {
        Class::Family => 0,
        Class::Constant => 1,
        Class::Definition => 2,
        Class::Block => 3,
        Class::Bound => 4,
        Class::Variable => 5,
        Class::Hole => 6,
        Class::Directive | Class::Keyword => 7,
        Class::Operator => 8,
        Class::Comment => 9,
        Class::Literal => 10,
    }
}

/// What the editor understands. What it does not declare, or not in the right form, it lacks.
#[derive(Clone, Default)]
pub struct Abilities {
    pub encoding: Encoding,
    pub markdown: bool,
    pub related_information: bool,
    pub nested_symbols: bool,
    pub action_literals: bool,
    pub preferred_actions: bool,
    pub versioned_edits: bool,
    pub applies_edits: bool,
    pub prepare_rename: bool,
    pub progress: bool,
    pub refresh_hints: bool,
    pub refresh_tokens: bool,
}

impl Abilities {
    pub fn of(capabilities: &Value) -> Abilities {
        let at = |path: &str| capabilities.pointer(path).unwrap_or(&Value::Null);
        let has = |path| at(path) == true;
        // Both lists are in the order of the editor's preference.
        let offered = at("/general/positionEncodings").as_array().into_iter();
        let known = |name: &Value| Encoding::ALL.into_iter().find(|known| name == known.name());
        Abilities {
            encoding: offered.flatten().find_map(known).unwrap_or_default(),
            markdown: at("/textDocument/hover/contentFormat/0") == "markdown",
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            action_literals: at("/textDocument/codeAction/codeActionLiteralSupport").is_object(),
            preferred_actions: has("/textDocument/codeAction/isPreferredSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            applies_edits: has("/workspace/applyEdit"),
            prepare_rename: has("/textDocument/rename/prepareSupport"),
            progress: has("/window/workDoneProgress"),
            refresh_hints: has("/workspace/inlayHint/refreshSupport"),
            refresh_tokens: has("/workspace/semanticTokens/refreshSupport"),
        }
    }

    /// The result of `initialize`, for an editor with these abilities.
    pub fn offer(&self) -> Value {
        let actions = if self.action_literals {
            json!({ "codeActionKinds": ["quickfix", "refactor.rewrite"] })
        } else {
            json!(false)
        };
        let rename = if self.prepare_rename {
            json!({ "prepareProvider": true })
        } else {
            json!(true)
        };
        json!({
            "serverInfo": { "name": "treize", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": self.encoding.name(),
                "textDocumentSync": { "openClose": true, "change": 2 },
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "workspaceSymbolProvider": true,
                "inlayHintProvider": true,
                "completionProvider": {},
                "codeActionProvider": actions,
                "executeCommandProvider": { "commands": [SEARCH_COMMAND] },
                "renameProvider": rename,
                "semanticTokensProvider": {
                    "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": ["declaration"] },
                    "full": true,
                },
            },
        })
    }
}
