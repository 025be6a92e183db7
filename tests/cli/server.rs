//! `treize server`.

use snapbox::cmd::OutputAssert;
use snapbox::str;

use crate::treize;

fn server(commands: &[&str]) -> OutputAssert {
    treize(&["server"])
        .stdin(commands.join("\n"))
        .assert()
        .code(0)
        .stderr_eq("")
}

#[test]
fn answers_are_laid_out_as_in_twelf() {
    server(&["make project/sources.cfg", "loadFile postponed.elf"]).stdout_eq(str![[r#"
treize [..]
%% OK %%
[Opening file project/sources.cfg]
[Closing file project/sources.cfg]
[Opening file nat.elf]
nat : type.
%name nat N.
z : nat.
s : nat -> nat.
plus : nat -> nat -> nat -> type.
plus/z : {N:nat} plus z N N.
plus/s : {M:nat} {N:nat} {P:nat} plus M N P -> plus (s M) N (s P).
[Closing file nat.elf]
[Opening file project/sums.elf]
%query 2 * D : plus X Y (s z).
---------- Solution 1 ----------
Y = s z;
X = z.
D = plus/z.
---------- Solution 2 ----------
Y = z;
X = s z.
D = plus/s plus/z.
____________________________________________

%query 0 * plus z z (s z).
____________________________________________

[Closing file project/sums.elf]
%% OK %%
[Opening file postponed.elf]
%query 1 * plus z (F z) z.
---------- Solution 1 ----------
F = [n:nat] F n.
Remaining constraints:
F z = z.
____________________________________________

[Closing file postponed.elf]
%% OK %%

"#]]);
}

#[test]
fn loading_stops_at_the_first_error() {
    server(&[
        "set chatter 2",
        "loadFile nat.elf",
        "loadFile slips.elf",
        "loadFile two.elf",
    ])
    .stdout_eq(str![[r#"
treize [..]
%% OK %%
%% OK %%
[Opening file nat.elf]
[Closing file nat.elf]
%% OK %%
[Opening file slips.elf]
slips.elf:3.1-3.23 Error: 
expected 2 solutions, found 1
[Closing file slips.elf]
%% ABORT %%
[Opening file two.elf]
[Closing file two.elf]
%% OK %%

"#]]);
}

#[test]
fn make_and_reset_empty_the_signature() {
    server(&[
        "set chatter 0",
        "loadFile nat.elf",
        "make two.elf",
        "loadFile nat.elf",
        "reset",
        "loadFile two.elf",
    ])
    .stdout_eq(str![[r#"
treize [..]
%% OK %%
%% OK %%
%% OK %%
two.elf:1.12-1.16 Error: 
`plus` is not declared
%% ABORT %%
%% OK %%
%% OK %%
two.elf:1.12-1.16 Error: 
`plus` is not declared
%% ABORT %%

"#]]);
}

#[test]
fn a_bad_command_aborts_and_the_server_goes_on() {
    server(&[
        "frobnicate",
        "set chatter",
        "set colour on",
        "loadFile",
        "loadFile missing.elf",
        "",
        "set unsafe true\r",
    ])
    .stdout_eq(str![[r#"
treize [..]
%% OK %%
Server error: unknown command `frobnicate`
%% ABORT %%
Server error: `chatter` needs a natural number
%% ABORT %%
Server error: unknown parameter `colour`
%% ABORT %%
Server error: `loadFile` needs a file
%% ABORT %%
Error: 
cannot read `missing.elf`: No such file or directory (os error 2)
%% ABORT %%
%% OK %%

"#]]);
}

#[test]
fn nothing_is_read_after_quit() {
    server(&["quit", "reset"]).stdout_eq("treize [..]\n%% OK %%\n");
}
