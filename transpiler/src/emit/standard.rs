//! The content of the standard library's crate.

use super::{Options, compile};
use crate::source::{SearchPath, built_in_sources};
use crate::{BuiltIns, Diagnostics, Session};
use quote::quote;
use std::path::Path;

/// Transpiles the libraries under `scheme` in `folder`, and carries those under `on-demand`.
pub fn standard_library(folder: &Path) -> Result<String, Diagnostics> {
    let sources = built_in_sources(&[folder.join("scheme")])?;
    let on_demand = built_in_sources(&[folder.join("on-demand")])?;
    Session::run(BuiltIns { compiled: &[], sources }, SearchPath::default(), |session| {
        let roots = sources
            .iter()
            .map(|(name, _)| session.load_built_in(name))
            .collect::<Result<Vec<_>, _>>()?;
        let compiled = compile(
            session,
            &roots,
            &Options {
                stdlib: quote!(crate),
                is_closed: false,
                is_standard: true,
                ..Options::default()
            },
        )?;
        let items = compiled.to_tokens();
        let names = compiled.modules.iter().map(|module| &module.name);
        let on_demand = on_demand.iter().map(|(name, text)| quote!((#name, #text)));
        let whole = quote! {
            /// The libraries that come with schemite.
            #[doc(hidden)]
            pub static BUILT_INS: compiled::rt::BuiltIns =
                compiled::rt::BuiltIns { compiled: compiled::LIBRARIES, sources: &[#(#on_demand),*] };
            #[doc(hidden)]
            pub use compiled::{#(#names),*};
            mod compiled { #items }
        };
        Ok(super::format(whole))
    })
}
