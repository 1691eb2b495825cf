//! Runs that overlap, are killed or find the disk full, and a cache that is damaged.

use crate::Desk;

/// No file can grow past 2 KB. The first ends a process that tries, and the second refuses it.
const KILLED: &str = "ulimit -c 0; ulimit -f 4;";
const DISK_IS_FULL: &str = "trap '' XFSZ; ulimit -f 4;";

/// Stands in for cargo. Its executable prints the number in the Scheme program. It cannot build
/// number 9, and during number 8 it kills the command.
const CARGO: &str = r##"#!/bin/sh
echo "$*" >>"$DESK/builds"
[ -e target/damaged ] && exit 101
[ -e "$DESK/broken" ] && exit 101
number=$(grep -o 'number-[0-9]' src/*.rs | head -1)
[ "$number" = number-9 ] && exit 101
if [ "$number" = number-8 ]; then (kill -9 $PPID; sleep 20; touch "$DESK/outlived") & wait; fi
mkdir -p target
echo "#!/bin/sh
echo $number" >target/program
chmod +x target/program
echo "{\"executable\": \"$PWD/target/program\"}"
"##;

/// A desk with two versions of some libraries, and the crate for each.
fn two_versions(name: &str) -> Desk {
    let desk = Desk::new(name);
    for (version, library) in [1, 2].into_iter().flat_map(|v| ["a", "b"].map(|l| (v, l))) {
        let text = version.to_string().repeat(if library == "a" { 1 } else { 5000 });
        desk.write(
            &format!("{version}/{library}.sls"),
            &format!("(library ({library}) (export s) (import (rnrs)) (define s \"{text}\"))"),
        );
    }
    desk.output(&[convert(1, "one"), convert(2, "two")].join(";"));
    desk
}

fn convert(version: u8, folder: &str) -> String {
    format!("schemite crate {version} -o {folder} --name x --runtime-version 0.1.0")
}

#[test]
fn a_conversion_that_cannot_finish_changes_nothing() {
    let desk = two_versions("unfinished");
    desk.output("cp -R one out");
    desk.refuses(&format!("{DISK_IS_FULL} {}", convert(2, "out")), "cannot write");
    desk.output("diff -r one out");
    desk.output(&format!("({KILLED} {}) && exit 1; diff -r one/src out/src", convert(2, "out")));
    desk.output(&format!("{}; diff -r two out", convert(2, "out")));
}

#[test]
fn a_crate_that_is_half_converted_cannot_be_built() {
    let desk = two_versions("half");
    // The link leads nowhere, so the conversion fails after it has replaced some files.
    desk.output("cp -R one out; rm -r out/src/generated/libraries");
    desk.output("ln -s absent out/src/generated/libraries");
    desk.refuses(&convert(2, "out"), "cannot write");
    desk.output("test ! -e out/src/generated/mod.rs; rm out/src/generated/libraries");
    desk.output(&format!("{}; diff -r two out", convert(2, "out")));
}

#[test]
fn conversions_into_one_folder_take_turns() {
    let desk = two_versions("turns");
    let both = format!("{} & {} && wait $!", convert(1, "out"), convert(2, "out"));
    for _ in 0..5 {
        desk.output(&format!("{both}; diff -r one out || diff -r two out"));
    }
}

/// A desk with a cache of its own, and the command that runs the program with a number there.
fn with_own_cache(name: &str) -> (Desk, impl Fn(u8) -> String) {
    let desk = Desk::new(name);
    desk.write("cargo", CARGO).output("chmod +x cargo");
    let run = |n| {
        format!(
            "echo \"(display 'number-{n})\" >{n}.sps
             DESK=$PWD SCHEMITE_CACHE=own CARGO=$PWD/cargo schemite run -q {n}.sps"
        )
    };
    (desk, run)
}

#[test]
fn a_damaged_or_unfinished_build_is_made_again() {
    let (desk, run) = with_own_cache("damaged");
    desk.refuses(&format!("{DISK_IS_FULL} {}", run(1)), "cannot write");
    assert_ne!(desk.shell(&format!("{KILLED} {}", run(1))).status, 0);
    assert_eq!(desk.output(&run(1)), "number-1\n");

    desk.output("cd own/schemite/builds/*; touch target/damaged");
    assert_eq!(desk.output(&run(2)), "number-2\n");
    desk.output("for p in own/schemite/programs/*/program; do echo 'echo stale' >>$p; done");
    assert_eq!(desk.output(&[run(1), run(2)].join("\n")), "number-1\nnumber-2\n");
}

#[test]
fn a_failed_build_keeps_the_built_runtime() {
    let (desk, run) = with_own_cache("failed");
    desk.output(&format!("{}; cd own/schemite/builds/*; touch target/runtime", run(1)));
    desk.refuses(&run(9), "cargo failed");
    assert!(!desk.shell(&run(9).replace(" -q", "")).err.contains("afresh"));
    desk.refuses(&format!("touch broken; {}", run(2)), "cargo failed");
    desk.output("test -e own/schemite/builds/*/target/runtime; test ! -e own/schemite/trial");
}

#[test]
fn a_killed_run_takes_cargo_and_its_compilers_with_it() {
    let (desk, run) = with_own_cache("orphan");
    assert_ne!(desk.shell(&run(8)).status, 0);
    // Cargo shares the cache's lock, so this waits for it to end.
    assert_eq!(desk.output(&format!("{}; test ! -e outlived", run(2))), "number-2\n");
}

#[test]
fn a_program_is_built_again_for_another_compiler_or_other_flags() {
    let (desk, run) = with_own_cache("toolchain");
    desk.write("bin/rustc", "#!/bin/sh\ncat \"$DESK/version\"").output("chmod +x bin/rustc");
    let builds_after = |change: &str| {
        let setting = "unset RUSTC; export PATH=$PWD/bin:$PATH CARGO_HOME=$PWD/home; : >builds";
        desk.output(&format!("{setting}; {change}; {}", run(1)));
        desk.read("builds")
    };
    assert!(builds_after("mkdir home .cargo").contains("-Clto=off"));
    assert_eq!(builds_after("export CARGO_TARGET_DIR=elsewhere"), "");
    for change in [
        "echo 2 >version",
        "echo 'build.rustflags = \"-g\"' >home/config.toml",
        "echo 'include = [\"more.toml\"]' >.cargo/config.toml",
        "echo 'profile.release.opt-level = 1' >.cargo/more.toml",
        "export CARGO_BUILD_RUSTFLAGS=-g",
        "export CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_LINKER=gcc",
    ] {
        assert!(builds_after(change).contains("-Clto=off"), "{change}");
    }
    for change in [
        "export CARGO_PROFILE_RELEASE_LTO=true",
        "echo 'profile.release.lto = true' >.cargo/more.toml",
    ] {
        assert!(builds_after(change).ends_with("--release\n"), "{change}");
    }
}

#[test]
fn the_cache_is_bounded() {
    let (desk, run) = with_own_cache("bounded");
    desk.output(&run(1));
    desk.output(
        "cd own/schemite; mkdir programs/old builds/old builds/older
         dd if=/dev/null of=programs/old/program bs=1048576 seek=300
         touch -t 200101010000 programs/old builds/old; touch -t 200001010000 builds/older",
    );
    desk.output(&run(2));
    assert_eq!(
        desk.output("cd own/schemite; ls -d */old*; ls programs | grep -c ."),
        "builds/old\n2\n"
    );
}

#[test]
fn old_shards_are_removed_with_all_that_was_built_of_them() {
    let (desk, run) = with_own_cache("old-shards");
    desk.output(&run(1));
    desk.output(
        "cd own/schemite/builds/*; mkdir -p shards/new_1 shards/old_2 target/debug/marks/old_2-f
         dd if=/dev/null of=shards/old_2/lib.rs bs=1048576 seek=20; touch -t 200101010000 shards/old_2
         touch target/debug/libnew_1-e.rlib target/debug/libold_2-f.rlib",
    );
    desk.output(&run(2));
    let left = desk.output("cd own/schemite/builds/*; find . -name '*_[12]*' | sort");
    assert_eq!(left, "./shards/new_1\n./target/debug/libnew_1-e.rlib\n");
}
