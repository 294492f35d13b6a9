# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash
#
# The suites of selftests/run: "prepare NAME" builds one, and "suite NAME" runs it.

# built GROUP [BUILD-DIRECTORY]
built() {
	selftests/programs "$1" | sed "s|^|${2:-$BUILD}/|"
}

# programs BUILD-DIRECTORY: the kselftests that every guest can run.
programs() {
	printf '%s\n' "$1"/selftests/guest/{read,config,ring}
	built portable "$1"
}
mapfile -t programs < <(programs "$BUILD")
# Bochs is a hundred times slower than the host, so it gets only what depends on the back end.
avx512=("$BUILD"/selftests/{avx512/registers,native/{cipher,golden,keystream}}
	"$BUILD/selftests/native/engine$(printf ' -T %s' soft_floats_round_as_the_fpu_does \
		neighbouring_seeds_and_streams_are_independent_from_the_first_sample)")
scripts=(selftests/guest/{kernel-api,lifecycle}.sh)
script_libraries=(selftests/guest/common.sh selftests/tap.sh)
# GCC 12's sanitizers crash where addresses have 32 random bits. Some containers forbid this cure.
fixed_layout=$(setarch -R true 2>/dev/null && echo 'setarch -R ')

# guest KERNEL [OPTION...] -- COMMAND-LINE...
guest() {
	local options=()

	while [[ $1 != -- ]]; do
		options+=("$1")
		shift
	done
	echo "# guest ${options[*]}"
	qemu-test/run --timeout 3600 --kernel "${options[@]}" -- selftests/each "${@:2}" ||
		echo "not ok - guest ${options[*]}"
}

clone_and_suspend() {
	selftests/each "selftests/guest/clone.sh $1"
	qemu-test/run --kernel "$1" --timeout 300 --standalone -- \
		selftests/guest/suspend.sh "${script_libraries[@]}" || echo "not ok - suspend and resume"
}

bad_hwrngs() {
	local hwrng

	for hwrng in none stuck; do
		guest "$1" --no-load --hwrng $hwrng -- selftests/guest/{bad-hwrng,hwrng-words}.sh
	done
	for hwrng in stalled slow; do
		guest "$1" --no-load --hwrng $hwrng -- selftests/guest/bad-hwrng.sh
	done
}

# in_bochs COMMAND-LINE...: the words after the shell's script only name files to copy.
in_bochs() {
	qemu-test/run --bochs --timeout 3600 -- sh -c "selftests/each ${*@Q}" \
		selftests/each "${@%% *}" "${script_libraries[@]}" || echo "not ok - the guest in Bochs"
}

# bpf_kernel SUITE
bpf_kernel() {
	[[ $1 == bpf ]] && echo 6.12 || echo "${1#bpf }"
}

planted_bug_fails_a_run() {
	local log

	# shellcheck disable=SC2016
	log=$(qemu-test/run --kernel debug -- \
		sh -c 'insmod $WALLACE_MODULES/selftests/modules/test_bug.ko; true' 2>&1)
	[[ $? == 125 && $log == *use-after-free* ]] || echo -n "not "
	echo "ok - a planted use after free fails a run"
}

# with_old_tools GCC-VERSION
with_old_tools() {
	local dir=$BUILD/old-tools/$1 native portable use

	mapfile -t native < <(built native "$dir")
	mapfile -t portable < <(built portable "$dir")
	use="BUILD=$dir WALLACE_MODULES=$dir/module"
	selftests/old-tools/with "$1" selftests/each selftests/old-tools/native.sh "${native[@]}" \
		"$dir/selftests/bindings/cxx" selftests/native/command*.sh selftests/containers/{seed,hook}.sh
	guest 5.10 --no-load -- "$use selftests/old-tools/guest.sh $BUILD/containers/tenant" \
		"${portable[@]}" "$use selftests/guest/kernel-api.sh"
}

build() {
	make -s -j"$(nproc)" BUILD="$BUILD" "$@"
}

# cross_build NAME TRIPLET LIBC-ARCHITECTURE TARGET...
cross_build() {
	scripts/need "gcc-$2" "libc6-dev-$3-cross" && build BUILD="$BUILD/$1" CC="$2-gcc" STATIC=1 "${@:4}"
}

# Here, so that no guest runs beside apt or beside the build of a kernel.
prepare_guest() {
	scripts/need qemu-system-x86 cpio openssl fio rng-tools5 kcapi-tools &&
		qemu-test/kernel "$1" >/dev/null && build stage guest-tests
}

prepare() {
	local golden=selftests/native/golden

	scripts/need build-essential libssl-dev python3-numpy || return
	case $1 in
	native)
		scripts/need clang libclang-rt-dev locales sox bsdutils musl-tools &&
			build userspace native-tests
		;;
	quality)
		scripts/need dieharder && selftests/quality/draws/run prepare && build quality-tests
		;;
	cross)
		scripts/need qemu-user &&
			cross_build i386 i686-linux-gnu i386 "$BUILD/i386/$golden" &&
			cross_build powerpc powerpc-linux-gnu powerpc "$BUILD/powerpc/$golden" &&
			cross_build arm64 aarch64-linux-gnu arm64 "$BUILD/arm64/$golden"
		;;
	arm64 | arm64-backports)
		scripts/need qemu-system-arm && qemu-test/kernel "$1" >/dev/null &&
			cross_build arm64 aarch64-linux-gnu arm64 guest-tests
		;;
	i386)
		cross_build i386 i686-linux-gnu i386 guest-tests
		;;
	containers)
		scripts/need crun runc podman uidmap jq libopenmpi-dev openmpi-bin &&
			build stage mpi-example "$BUILD/containers/tenant"
		;;
	docker)
		scripts/need runc iptables && selftests/containers/docker-fetch >/dev/null &&
			build stage "$BUILD/containers/tenant"
		;;
	kubernetes)
		scripts/need runc podman containernetworking-plugins iproute2 curl jq openssl &&
			selftests/containers/kubernetes-fetch >/dev/null && build userspace "$BUILD/containers/tenant" &&
			selftests/python/run prepare && selftests/containers/kubernetes-images
		;;
	deb)
		scripts/need lintian cmake dkms dracut-core pahole systemd udev openssl && build deb userspace
		;;
	bindings)
		scripts/need clang cmake gfortran libeigen3-dev &&
			build userspace "$BUILD/selftests/bindings/cxx" && selftests/python/run prepare
		;;
	released-native)
		scripts/need gfortran && build userspace released-programs && selftests/python/run prepare
		;;
	released)
		prepare released-native && prepare_guest 6.12 && build released-modules
		;;
	avx512)
		qemu-test/kernel 6.12 >/dev/null && build "${avx512[@]%% *}"
		;;
	odd-kernel)
		prepare_guest 6.12 && qemu-test/modules --dir "$BUILD/odd-kernel" 6.12 WALLACE_TESTS= \
			CFLAGS_module/{percpu,ring}.o="-include \$(src)/selftests/modules/odd-kernel.h" >/dev/null
		;;
	old-tools)
		scripts/need cmake locales sox bsdutils crun jq strace && prepare_guest 5.10 &&
			build "$BUILD/containers/tenant" && selftests/old-tools/with 7 selftests/old-tools/build &&
			selftests/old-tools/with 8 selftests/old-tools/build
		;;
	install | pythons)
		build userspace
		;;
	python | python-all)
		build userspace && selftests/python/run prepare
		;;
	6.12)
		prepare_guest 6.12 && selftests/python/run prepare
		;;
	bpf | bpf\ *)
		scripts/need clang libbpf-dev iproute2 iputils-ping pahole && prepare_guest "$(bpf_kernel "$1")" &&
			build bpf-tests
		;;
	manual) ;;
	debug* | fuzz\ *)
		prepare_guest debug
		;;
	5.10 | 6.1 | 6.12-rt | backports)
		prepare_guest "$1"
		;;
	probes)
		scripts/need clang && prepare_guest 6.1 && prepare_guest 6.12
		;;
	*)
		prepare_guest 6.12
		;;
	esac
}

suite() {
	case $1 in
	native)
		mapfile -t native < <(built native && find selftests/native -type f -executable | sort)
		selftests/each "${native[@]}" \
			"$fixed_layout$BUILD"/selftests/native/{library,generator,draws}-{address,thread}-sanitizer
		;;
	released-native)
		selftests/each "selftests/released/native.sh "{1.0,1.1} "selftests/released/bindings.sh 1.1"
		;;
	released)
		suite released-native
		guest 6.12 -- "selftests/released/guest.sh 1.0"
		guest 6.12 -- "selftests/released/guest.sh 1.1"
		;;
	quality)
		selftests/each "$BUILD"/quality/{defects,paper,rounding,theory,"calibration 200 18"} \
			selftests/quality/{controls.sh,input.sh,streams.sh,"suites short dieharder"} \
			"selftests/quality/draws/run "{bounds,"fit 22 $BUILD/libwallace.so $BUILD/flawed/draws/libwallace.so"}
		;;
	bindings)
		selftests/each "$BUILD/selftests/bindings/cxx" selftests/bindings/run
		;;
	python)
		selftests/each selftests/python/run
		;;
	python-all)
		selftests/each "selftests/python/run all"
		;;
	pythons)
		selftests/each selftests/python/every-python
		;;
	install)
		selftests/each selftests/install/{prefix,vendor}.sh
		;;
	manual)
		selftests/each selftests/install/readme.sh
		;;
	deb)
		selftests/each selftests/install/deb.sh
		;;
	containers)
		selftests/each selftests/containers/{seed,hook,mpi}.sh
		guest 6.12 -- "selftests/containers/guest.sh $BUILD/stage/tmp/prefix $BUILD/containers/tenant"
		;;
	bpf | bpf\ *)
		[[ $1 != bpf ]] || selftests/each selftests/bpf/build.sh
		guest "$(bpf_kernel "$1")" --no-load -- "selftests/bpf/guest.sh $BUILD" "$BUILD/selftests/bpf/kfuncs"
		;;
	docker)
		docker=$(selftests/containers/docker-fetch)
		guest 6.12 --memory 2048 -- \
			"selftests/containers/docker.sh $BUILD/stage/tmp/prefix $BUILD/containers/tenant $docker"
		;;
	kubernetes)
		selftests/each "selftests/containers/kubernetes.sh $(selftests/containers/kubernetes-fetch)"
		guest 6.12 --memory 2048 -- \
			"selftests/containers/kubernetes-guest.sh $(selftests/containers/kubernetes-fetch)"
		;;
	fuzz\ *)
		guest debug --memory 3072 --timeout 0 -- "$BUILD/selftests/guest/$1"
		;;
	cross)
		selftests/each "qemu-i386 $BUILD/i386/selftests/native/golden" \
			"qemu-ppc $BUILD/powerpc/selftests/native/golden" \
			"qemu-aarch64 $BUILD/arm64/selftests/native/golden"
		;;
	6.12)
		guest 6.12 --memory 1536 -- "${programs[@]}" "${scripts[@]}" "$BUILD"/selftests/guest/limits \
			selftests/guest/{hwrng-words,hwrng,tools}.sh selftests/install/samples.sh \
			selftests/python/guest.py
		clone_and_suspend 6.12
		;;
	5.10 | 6.1 | 6.12-rt | backports)
		guest "$1" -- "${programs[@]}" "${scripts[@]}" selftests/guest/hwrng.sh \
			"$BUILD/selftests/guest/fuzz 5"
		;;
	debug)
		guest debug --memory 3072 -- "${programs[@]}" "${scripts[@]}" selftests/guest/hwrng.sh \
			"$BUILD"/selftests/guest/{limits,faults,fuzz}
		planted_bug_fails_a_run
		;;
	debug-quick)
		guest debug -- "$BUILD"/selftests/guest/{config,ring,fuzz} selftests/guest/kernel-api.sh \
			"$BUILD/selftests/guest/faults -T loading_fails_cleanly"
		;;
	debug-events)
		clone_and_suspend debug
		bad_hwrngs debug
		;;
	bad-hwrng)
		bad_hwrngs 6.12
		guest 6.12 --no-load -- selftests/guest/advice.sh
		;;
	avx512)
		in_bochs selftests/avx512/guest.sh "${avx512[@]}"
		;;
	old-tools)
		with_old_tools 7
		with_old_tools 8
		;;
	slow-hwrng)
		guest 6.12 -- selftests/guest/slow-hwrng.sh
		;;
	odd-kernel)
		guest 6.12 --no-load -- "selftests/guest/odd-kernel.sh $BUILD/odd-kernel/wallace.ko"
		;;
	probes)
		selftests/each selftests/probes.sh
		guest 6.1 --no-load -- "selftests/guest/vendor-kernel.sh $BUILD/probes/6.1/wallace.ko unsupported" \
			"$BUILD/selftests/guest/read"
		guest 6.12 --no-load -- "selftests/guest/vendor-kernel.sh $BUILD/probes/6.12/wallace.ko supported"
		;;
	wraps)
		guest 6.12 -- "WALLACE_WRAPS=100000 $BUILD/selftests/guest/ring -t keeps_its_place_over_many_wraps"
		;;
	loads)
		guest 6.12 -- "WALLACE_LOADS=200 selftests/guest/lifecycle.sh"
		;;
	arm64 | arm64-backports)
		mapfile -t arm64 < <(programs "$BUILD/arm64")
		guest "$1" -- "${arm64[@]}" selftests/guest/arm64.sh
		;;
	i386)
		mapfile -t i386 < <(programs "$BUILD/i386")
		guest 6.12 -- "${i386[@]}"
		;;
	*)
		echo "not ok - there is no suite '$1'"
		;;
	esac
}
