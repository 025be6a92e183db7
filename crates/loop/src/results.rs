//! What every front end shows of an accepted program.

use std::rc::Rc;

use treize_engine::Tree;

use crate::notation::layout;
use crate::syntax::Constant;

/// `name : type`.
pub fn typing(constant: &Constant, type_: &Rc<Tree>) -> String {
    layout(&format!("{} :", constant.name.text), type_)
}

/// The functional program: a `let` for each constant, and then the last one.
pub fn translation(terms: &[(&Constant, Rc<Tree>)]) -> String {
    let (mut text, mut last) = (String::new(), "");
    for (constant, term) in terms {
        last = &constant.name.text;
        text += &layout(&format!("let {last} ="), term);
        text += " in\n\n";
    }
    text + last
}
