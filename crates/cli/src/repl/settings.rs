//! The settings behind `:set`.

use super::workspace::Workspace;
use crate::terminal::output::say;

pub const SETTINGS: [&str; 5] = ["certify", "echo", "implicit", "unsafe", "width"];

pub fn list(workspace: &Workspace) {
    let options = &workspace.engine.options;
    let switch = |on| if on { "on" } else { "off" };
    say!("certify {}", switch(options.certify));
    say!("echo {}", switch(workspace.echo));
    say!("implicit {}", switch(options.implicit));
    say!("unsafe {}", switch(options.allow_unsafe));
    say!("width {}", options.width);
}

pub fn set(workspace: &mut Workspace, name: &str, value: &str) -> Result<(), String> {
    let switch = || match value {
        "on" => Ok(true),
        "off" => Ok(false),
        _ => Err(format!("`{name}` is `on` or `off`")),
    };
    let options = &mut workspace.engine.options;
    match name {
        "certify" => options.certify = switch()?,
        "echo" => workspace.echo = switch()?,
        "implicit" => options.implicit = switch()?,
        "unsafe" => options.allow_unsafe = switch()?,
        "width" => {
            options.width = value
                .parse()
                .map_err(|_| "`width` is a number of columns")?
        }
        _ => {
            let known = SETTINGS.join(", ");
            return Err(format!("unknown setting `{name}`; there are {known}"));
        }
    }
    Ok(())
}
