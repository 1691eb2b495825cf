//! Bringing a project over: the report on a folder, and its tests under cargo.

use crate::Desk;

const REPORT: &str = "\
waits     (app)
    needs (net)
fails     (net)
    missing library (ikarus), at lib/net.sls:1:40
      help: looked for ikarus.sls and the like in lib
fails     (text)
    missing name `iota`, at lib/text.sld:2:9, lib/text.sld:2:16, lib/text.sld:2:23 and 22 more
      help: it is exported by (srfi 1)
    missing name `display`, at lib/text.sld:3:1
      help: it is exported by (scheme write)
converts  (words)
fails     lib/broken.sls
";

const REPORT_END: &str = "\
at lib/broken.sls:2:3

Root causes, by how many they hold back:
       2  missing library (ikarus)
       1  missing name `display`
       1  missing name `iota`
       1  this list is never closed

Libraries that convert: 1 of 5
";

#[test]
fn the_report_on_a_folder_names_all_that_is_missing() {
    let desk = Desk::new("porting");
    let text = "(define-library (text) (import (scheme base))\n(begin ".to_owned();
    desk.write("lib/app.sls", "(library (app) (export) (import (net) (words)))")
        .write("lib/broken.sls", "(library (broken)\n  (export")
        .write("lib/net.sls", "(library (net) (export) (import (rnrs) (ikarus)))")
        .write("lib/text.sld", &(text + &"(iota) ".repeat(25) + "\ndisplay))"))
        .write("lib/words.sls", "(library (words) (export) (import (rnrs)))")
        .output("ln -s words.sls lib/words-1-0.sls");
    let outcome = desk.shell("schemite check lib");
    assert!(outcome.status == 1 && outcome.out.starts_with(REPORT), "{}", outcome.out);
    assert!(outcome.out.ends_with(REPORT_END), "{}", outcome.out);
    assert_eq!(desk.shell("schemite check --message-format json lib").err.lines().count(), 28);

    desk.output("rm lib/app.sls lib/broken.sls lib/net.sls lib/text.sld; schemite check lib");
}

#[test]
fn an_akku_tree_serves_the_compiler_too() {
    let desk = Desk::new("akku");
    desk.write(".akku/lib/pad.sls", "(library (pad) (export) (import (rnrs)))")
        .write("bin/main.sps", "(import (pad))")
        .output("schemite emit bin/main.sps");
}

#[test]
fn a_library_may_be_defined_again_at_the_prompt() {
    let library = |n| format!("(library (a) (export n) (import (rnrs)) (define n {n}))\n");
    let entries = library(1) + "(import (a))\n" + &library(2) + "n\n(import (a))\nn\n";
    assert_eq!(Desk::new("renewal").shell_with_input("schemite repl", &entries).out, "1\n2\n");
}
