# shellcheck shell=bash
# What the tests that need Debian's archive share. Source it from the top of the checkout.

SUITE=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
SOURCE=$PWD
DEBS=$SOURCE/build/package

say() {
	echo "${0#./}: $*" >&2
}

die() {
	say "$@"
	exit 1
}

# logged FILE COMMAND...: its output goes to the file, whose end is shown if it fails.
logged() {
	local log=$1
	shift
	"$@" >"$log" 2>&1 </dev/null || {
		tail -n 40 "$log" >&2
		die "failed: $*; see $log"
	}
}

as_root() {
	if ((EUID)); then sudo "$@"; else "$@"; fi
}

# Where this machine gets its own release from.
mirror() {
	# shellcheck disable=SC2016 # apt expands this.
	apt-get indextargets --format '$(REPO_URI)' 'Identifier: Packages' "Codename: $SUITE" \
		'Component: main' | grep -m1 . || die "apt has no source for $SUITE; run apt-get update"
}

# fresh_root FOLDER: a minimal system of this machine's release, with systemd.
fresh_root() {
	local base=$SOURCE/build/root archive

	if [[ ! -d $base ]]; then
		say "fetching a minimal $SUITE"
		archive=$(mirror)
		as_root rm -rf "$base.new"
		logged "$base.log" as_root env PATH="$PATH:/usr/sbin" \
			debootstrap --variant=minbase --include=systemd,udev,kmod "$SUITE" "$base.new" "$archive"
		as_root mv "$base.new" "$base"
	fi
	as_root rm -rf "$1"
	as_root cp -a "$base" "$1"
}

# inside ROOT COMMAND...: no process or mount outlives the command.
inside() {
	as_root unshare --root="$1" --pid --fork --kill-child --mount-proc \
		env -u XDG_RUNTIME_DIR -u TMPDIR LC_ALL=C.UTF-8 PATH=/usr/sbin:/usr/bin \
		DEBIAN_FRONTEND=noninteractive "${@:2}"
}

# Builds $DEBS/*.deb from a release archive of the checkout.
build_packages() {
	say "building the packages"
	./dev build
	rm -rf "$DEBS"
	mkdir -p "$DEBS/lcdmux"
	logged "$DEBS/dist.log" make -C build/release dist distdir=package-source
	tar -xf build/release/package-source.tar.gz -C "$DEBS/lcdmux" --strip-components=1
	rm build/release/package-source.tar.gz
	logged "$DEBS/build.log" env -C "$DEBS/lcdmux" dpkg-buildpackage --no-sign
}
