# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash disable=SC2154 # the settings are qemu-test/run's
#
# Pack ./initramfs.cpio: busybox, the scripts in guest/, this run's settings, and
# the modules that the guest needs before it can see the host's files.

readonly STAGE=initramfs
readonly PAYLOAD=$STAGE/run/guest

# Quote for a POSIX shell, which printf %q does not promise.
quote() {
	local word

	for word; do
		printf "'%s' " "${word//\'/\'\\\'\'}"
	done
}

assign() {
	echo "$1=$(quote "$2")"
}

# The host's programs are of use only to a guest that can see and run them.
guest_root() {
	if ! $standalone && [[ $arch == "$HOSTTYPE" ]]; then
		echo host
	else
		echo busybox
	fi
}

write_settings() {
	assign root "$(guest_root)"
	assign standalone "$standalone"
	assign load "$load"
	assign params "${params[*]}"
	assign top "$top"
	assign programs "$programs"
	assign kernel_dir "$kernel_dir"
	assign WALLACE_MODULES "$modules"
	assign WALLACE_KERNEL "$kernel"
	assign WALLACE_HWRNG "$hwrng"
	assign WALLACE_ACCEL "$accel"
}

# Numbered in the order of loading, and unpacked here, where that is fast.
add_boot_modules() {
	local wanted=(virtio_pci virtio_console virtio_rng) number=100 file

	$standalone || wanted+=(9pnet_virtio 9p)
	[[ $arch != x86_64 || $kernel == 5.10 ]] || wanted+=(vmgenid)
	# The crypto API's generators, and anything else that the module links to.
	wanted+=(rng)
	if [[ -f $modules/wallace.ko ]]; then
		# shellcheck disable=SC2207 # module names have no spaces
		wanted+=($(modinfo -F depends "$modules/wallace.ko" | tr , ' '))
	fi

	mkdir "$STAGE/modules"
	modprobe -C /dev/null -d "$kernel_dir/root" -S "$(<"$kernel_dir/release")" \
		--show-depends -a "${wanted[@]}" >depends
	while read -r file; do
		xz -dcf "$file" >"$STAGE/modules/$number-$(basename "$file" .xz)"
		number=$((number + 1))
	done < <(sed -n 's/^insmod \(.*\.ko[.a-z]*\).*/\1/p' depends | awk '!seen[$0]++')
}

add_file() {
	install -D "$1" "$STAGE/$(realpath -ms "$1")"
}

add_program() {
	local library

	add_file "$1"
	while read -r library; do
		add_file "$library"
	done < <(ldd "$1" 2>/dev/null | sed -n 's|^[^/]*\(/.*\) (0x.*|\1|p')
}

# Print the files that COMMAND's words name.
command_files() {
	local word

	for word in "${command[@]}"; do
		[[ $word == /* ]] || word=$top/$word
		[[ ! -f $word || $word =~ ^/(dev|proc|sys)/ ]] || realpath -zs "$word"
	done
}

add_standalone_files() {
	local file

	mkdir -p "$STAGE/$top"
	[[ ! -f $programs/wallace ]] || add_program "$programs/wallace"
	[[ ! -f $programs/${command[0]} ]] || add_program "$programs/${command[0]}"
	while IFS= read -rd '' file; do
		add_program "$file"
	done < <(command_files)
	while IFS= read -rd '' file; do
		add_file "$file"
		# Most of a module is for debuggers, and the firmware loads it slowly.
		[[ $arch != "$HOSTTYPE" ]] || strip --strip-debug "$STAGE/$file"
	done < <(find "$modules" -name '*.ko' -print0 2>/dev/null)
}

# Not installed, as the package conflicts with the busybox that many hosts have.
fetch_busybox() {
	archive_open "$([[ $arch == x86_64 ]] && echo amd64 || echo arm64)" "$BASE_SUITE"
	archive_unpack work/busybox busybox-static
	mv work/busybox/bin/busybox busybox
}

make_initramfs() {
	mkdir -p "$STAGE"/{bin,dev,etc,host,proc,root,run,sbin,sys,tmp,usr/bin,usr/sbin}
	cp -r "$harness/guest" "$PAYLOAD"
	cp "$cache/busybox/$arch/busybox" "$PAYLOAD/busybox"
	ln -s run/guest/init "$STAGE/init"
	write_settings >"$PAYLOAD/settings"
	echo "set -- $(quote "${command[@]}")" >"$PAYLOAD/command"
	add_boot_modules
	if $standalone; then
		add_standalone_files
	else
		command_files >"$PAYLOAD/files"
	fi

	# Tests drop their privileges, whatever the host's umask was.
	chmod -R a+rX "$STAGE"
	(cd "$STAGE" && find . -print0 | cpio -o0 -H newc -R 0:0 --quiet) >initramfs.cpio
}
