//! The content of the standard library's crate.

use super::release::{self, RUST_FOLDERS};
use crate::compile::{Options, emit};
use crate::source::{SearchPath, built_in_sources};
use crate::{BuiltIns, Diagnostics, Session};
use quote::quote;
use std::path::Path;

/// Transpiles the libraries under `scheme` in `folder`, and carries those under `on-demand`.
pub fn standard_library(folder: &Path) -> Result<String, Diagnostics> {
    let sources = built_in_sources(&[folder.join("scheme")])?;
    let on_demand = built_in_sources(&[folder.join("on-demand")])?;
    let fingerprint =
        release::fingerprint(&RUST_FOLDERS.map(Path::new), &[sources, on_demand].concat())?;
    let fingerprint = fingerprint.to_string();
    Session::run(BuiltIns { compiled: &[], sources }, SearchPath::default(), |session| {
        let roots = sources
            .iter()
            .map(|(name, _)| session.libraries.load_built_in(name))
            .collect::<Result<Vec<_>, _>>()?;
        let compiled = session.compile(
            &roots,
            &Options {
                stdlib: quote!(crate),
                is_closed: false,
                is_standard: true,
                ..Options::default()
            },
        )?;
        let names = compiled.modules.iter().map(|module| &module.name);
        let on_demand = on_demand.iter().map(|(name, text)| quote!((#name, #text)));
        let outer = quote! {
            /// The libraries that come with schemite.
            #[doc(hidden)]
            pub static BUILT_INS: compiled::rt::BuiltIns =
                compiled::rt::BuiltIns { compiled: compiled::LIBRARIES, sources: &[#(#on_demand),*] };
            /// The fingerprint of this release.
            #[doc(hidden)]
            pub const RELEASE: &str = #fingerprint;
            /// Fails, which in a constant is a compile error, unless this is that `release`.
            #[doc(hidden)]
            pub const fn require_release(release: &str) {
                if !RELEASE.eq_ignore_ascii_case(release) {
                    ::schemite_runtime::embed::require_release(release);
                }
            }
            #[doc(hidden)]
            pub use compiled::{#(#names),*};
        };
        Ok(emit::format(format_args!("{outer} mod compiled {{ {compiled} }}")))
    })
}
