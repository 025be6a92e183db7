//! Internal to treize: Twelf's concrete syntax, from bytes to declarations.
