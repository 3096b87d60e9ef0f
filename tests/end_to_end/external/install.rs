//! The three ways to install, each followed by `charfront init` and `make` outside the checkout.

use crate::common::*;

#[test]
#[ignore = "builds the project again"]
fn an_installed_copy_runs_a_study_in_a_folder_with_a_space() {
    let desk = Desk::new("");
    // A folder of its own, since the one that holds the running tests must not change under them.
    let target = format!("export CARGO_TARGET_DIR='{}/install'", env!("CARGO_TARGET_TMPDIR"));
    // The checkout itself may be shallow, or hold changes that are not committed.
    desk.sh("mkdir copy && cd \"$PROJECT\" \
        && cp -R Cargo.* crates data pipelines src tests \"$OLDPWD/copy\" && cd \"$OLDPWD/copy\" \
        && git init -q && git add . && git -c user.name=test -c user.email=none commit -qm Copy")
        .ok();
    for (install, bin) in [
        ("cargo install --locked --path \"$PROJECT\" --root 'by path'", "by path/bin"),
        ("cargo install --locked --git \"file://$PWD/copy\" --root 'by git'", "by git/bin"),
        (
            "make -C \"$PROJECT\" dist && mkdir 'un packed' && tar -xzf \
             \"$PROJECT\"/dist/*.tar.gz -C 'un packed' --strip-components=1",
            "un packed/bin",
        ),
    ] {
        desk.sh(&format!("{target} && {install}")).ok();
        let steps = format!(
            "PATH=/usr/bin:/bin && rm -rf 'my study' && '{bin}/charfront' init 'my study' && make \
             -C 'my study' && '{bin}/charfront' run 'my study/study.toml' --out direct"
        );
        assert_eq!(desk.sh(&steps).ok().out.matches("After the update").count(), 2);
    }
}
