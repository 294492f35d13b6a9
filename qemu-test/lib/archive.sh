# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash
#
# Download Debian packages of any suite and architecture. apt runs on a state
# directory of its own under ./work, so this needs no privilege and leaves the
# host's packages alone, while signatures are checked as usual.

# Debian 12 has both 6.1 and 6.12, and a C library that later hosts can run.
readonly BASE_SUITE=bookworm
readonly KEYRING=/usr/share/keyrings/debian-archive-keyring.gpg
readonly APT_STATE=work/apt

# host_mirror LABEL SUFFIX
#
# Print where the host's apt gets the archive with this label. Before the first
# apt-get update there are no labels, and the suite's name has to do.
# shellcheck disable=SC2016 # the variable is apt's
host_mirror() {
	local codename query=(apt-get indextargets --format '$(REPO_URI)')

	codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
	{
		"${query[@]}" "Origin: Debian" "Label: $1"
		if grep -qx ID=debian /etc/os-release; then
			"${query[@]}" --no-release-info "Release: $codename$2" "Component: main"
		fi
	} | sed -n 1p
}

# archive_open ARCHITECTURE SUITE...
archive_open() {
	local architecture=$1 state=$PWD/$APT_STATE mirror security suite

	shift
	command -v apt-get >/dev/null || die "fetching Debian's kernels takes apt-get and dpkg-deb"
	need debian-archive-keyring xz-utils
	mirror=${WALLACE_MIRROR:-$(host_mirror Debian "")}
	security=${WALLACE_SECURITY_MIRROR:-$(host_mirror Debian-Security -security)}
	[[ $mirror ]] || die "apt knows no Debian mirror: set WALLACE_MIRROR to one"

	rm -rf "$state"
	mkdir -p "$state"/{lists/partial,archives/partial,empty}
	touch "$state/status"
	for suite; do
		echo "deb [signed-by=$KEYRING] $mirror $suite main"
		if [[ $security && $suite != *-backports ]]; then
			echo "deb [signed-by=$KEYRING] $security $suite-security main"
		fi
	done >"$state/sources.list"

	# The host's settings stay in force for proxies, but not its hooks.
	cat >"$state/apt.conf" <<-END
		#clear APT::Update;
		#clear APT::Architectures;
		#clear DPkg;
		APT::Architecture "$architecture";
		APT::Architectures { "$architecture"; };
		APT::Default-Release "";
		APT::Install-Recommends "false";
		APT::Sandbox::User "$(id -un)";
		Acquire::Languages "none";
		Acquire::Retries "3";
		Debug::NoLocking "true";
		Dir::Cache "$state";
		Dir::Cache::pkgcache "pkgcache.bin";
		Dir::State "$state";
		Dir::State::status "$state/status";
		Dir::Etc::SourceList "$state/sources.list";
		Dir::Etc::SourceParts "$state/empty";
		Dir::Etc::Preferences "$state/status";
		Dir::Etc::PreferencesParts "$state/empty";
	END
	archive get update --error-on=any
}

# archive get|cache ARGUMENT...
archive() {
	"apt-$1" -qq -c "$PWD/$APT_STATE/apt.conf" "${@:2}"
}

# archive_depends PACKAGE PATTERN: the dependencies of PACKAGE that match.
archive_depends() {
	archive cache depends "$1" | sed -n 's/^ *|\?Depends: //p' | grep -E "$2" ||
		die "$1 depends on nothing like $2"
}

unpack_downloads() {
	local deb

	mkdir -p "$1"
	for deb in "$APT_STATE"/archives/*.deb; do
		dpkg-deb --fsys-tarfile "$deb" | tar -x --keep-directory-symlink --no-same-owner -C "$1"
		rm "$deb"
	done
}

# archive_unpack DIR PACKAGE...
archive_unpack() {
	local config=$PWD/$APT_STATE/apt.conf

	(cd "$APT_STATE/archives" && apt-get -qq -c "$config" download "${@:2}")
	unpack_downloads "$1"
}

# archive_unpack_closure DIR PACKAGE...: with all that they depend on.
archive_unpack_closure() {
	archive get install --download-only "${@:2}"
	unpack_downloads "$1"
}

# unpack_linux_source DIR [MEMBER...]: all of Linux 6.12, or the named files.
unpack_linux_source() {
	local dir=$1 name=linux-source-6.12

	shift
	archive_open amd64 "$BASE_SUITE"
	archive_unpack work/source "$name"
	mkdir -p "$dir"
	tar -x -I 'xz -T0' -f "work/source/usr/src/$name.tar.xz" --no-same-owner \
		--strip-components=1 -C "$dir" "${@/#/$name/}"
}
