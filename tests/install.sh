#!/usr/bin/env bash
# Installs zweig from a git URL and from its packages, and tries each binary with no source left.
# The arguments go to `cargo install`, as in: tests/install.sh --debug
set -euo pipefail
cd "$(dirname "$0")/.."

export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/target/install}"
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT

# A repository of the work tree as it is now, committed or not.
mkdir "$scratch/source" "$scratch/packages"
tar -c --exclude=./.git --exclude=./target --exclude=node_modules . | tar -x -C "$scratch/source"
cd "$scratch/source"
git init --quiet
git add --all
git -c user.name=zweig -c user.email=zweig@localhost commit --quiet --message "Install"

# Cargo would take the last run's build of zweig, made in another folder, for this one.
for profile in dev release; do
    cargo clean --quiet --workspace --profile "$profile"
done
cargo install --locked --git "file://$scratch/source" zweig --root "$scratch/from-git" "$@"

rm -rf "$CARGO_TARGET_DIR/package"
cargo package --locked --workspace --no-verify --quiet
for archive in "$CARGO_TARGET_DIR"/package/*.crate; do
    tar -xzmf "$archive" -C "$scratch/packages"
done
cd "$scratch/packages"
rm -rf "$scratch/source"
# The libraries are in no registry yet, so their unpacked packages stand in for it.
patches=()
for folder in zweig-[a-z]*; do
    patches+=(--config "patch.crates-io.${folder%-*}.path='$PWD/$folder'")
done
cargo install --path zweig-[0-9]* --root "$scratch/from-packages" "${patches[@]}" "$@"

cd "$scratch"
rm -rf packages
for root in from-git from-packages; do
    zweig="$root/bin/zweig"
    "$zweig" parse --count german "Kinder spielen eine Rolle im Theater."
    "$zweig" parse --count english "The teacher admires Mary."
    "$zweig" new "$root/demo" >/dev/null
    "$zweig" test "$root/demo/grammar.lfg" "$root/demo/suite.txt" >/dev/null
    echo "$root works"
done
