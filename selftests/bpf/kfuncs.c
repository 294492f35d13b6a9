// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The kfuncs, from each type of program and from the worst places. guest.sh runs this. */
#include <bpf/bpf.h>
#include <bpf/libbpf.h>
#include <libgen.h>
#include <sched.h>
#include <sys/syscall.h>

#include "check.h"
#include "draws.h"

#define BINS 32
/* Each of these is passed by chance less than once in 10^9. */
#define CHI_SQUARED_LIMIT 110
#define ERRORS 6.5

struct programs {
	struct bpf_object *object;
	struct record *record;
};

static bool verifier_refused_a_call;

static int read_log(enum libbpf_print_level level, const char *format, va_list arguments)
{
	char *text;

	if (level != LIBBPF_WARN || vasprintf(&text, format, arguments) < 0)
		return 0;
	if (strstr(text, "calling kernel function bpf_wallace_u64 is not allowed"))
		verifier_refused_a_call = true;
	else
		fputs(text, stderr);
	free(text);
	return 0;
}

/* From beside this program. */
static struct bpf_object *open_object(const char *name)
{
	char *path;

	libbpf_set_print(read_log);
	if (asprintf(&path, "%s/%s", dirname(strdup(program_invocation_name)), name) < 0)
		return NULL;
	return bpf_object__open(path);
}

static struct bpf_program *program(struct programs programs, const char *name)
{
	return bpf_object__find_program_by_name(programs.object, name);
}

/* Loads as_tc() and one other program, for a @target if that is given. A failure has no record. */
static struct programs load_for(const char *name, int target_fd, const char *target)
{
	struct programs programs = { .object = open_object("programs.bpf.o") };
	struct bpf_program *each;

	bpf_object__for_each_program(each, programs.object)
		bpf_program__set_autoload(each, each == program(programs, name) ||
						each == program(programs, "as_tc"));
	if (target && bpf_program__set_attach_target(program(programs, name), target_fd, target))
		return programs;
	if (!bpf_object__load(programs.object))
		programs.record = mmap(NULL, sizeof(struct record), PROT_READ | PROT_WRITE, MAP_SHARED,
				       bpf_object__find_map_fd_by_name(programs.object, ".bss"), 0);
	return programs;
}

static struct programs load(const char *name, const char *target)
{
	return load_for(name, 0, target);
}

/* Returns what the program does, or -1. */
static int run(struct programs programs, const char *name)
{
	char packet[64] = {};

	LIBBPF_OPTS(bpf_test_run_opts, options, .data_in = packet, .data_size_in = sizeof(packet));

	if (bpf_prog_test_run_opts(bpf_program__fd(program(programs, name)), &options))
		return -1;
	return options.retval;
}

static bool fill(struct programs programs, const char *name)
{
	for (int i = 0; i < DRAWS / DRAWS_AT_ONCE; i++)
		if (run(programs, name))
			return false;
	return true;
}

static bool write_to(const char *path, const char *text)
{
	const int fd = open(path, O_WRONLY);

	return write(fd, text, strlen(text)) > 0 && !close(fd);
}

static bool move_to(int cpu)
{
	cpu_set_t set = {};

	CPU_SET(cpu, &set);
	return !sched_setaffinity(0, sizeof(set), &set);
}

static bool is_linux_6_1(void)
{
	return !strcmp(getenv("WALLACE_KERNEL"), "6.1");
}

static bool is_flat(const double *u)
{
	double bins[BINS] = {}, sum = 0;

	for (int i = 0; i < DRAWS; i++) {
		if (!(u[i] >= 0 && u[i] <= 1))
			return false;
		bins[(int)fmin(u[i] * BINS, BINS - 1)]++;
	}
	for (int i = 0; i < BINS; i++)
		sum += pow(bins[i] - DRAWS / BINS, 2) / (DRAWS / BINS);
	return sum < CHI_SQUARED_LIMIT;
}

static bool near(double sum, double mean, double variance)
{
	return fabs(sum - mean * DRAWS) < ERRORS * sqrt(variance * DRAWS);
}

/* Returns the first thing that is wrong, or "". */
static const char *fault(const struct draws *draws)
{
	static double word[DRAWS], below[DRAWS], normal[DRAWS], exponential[DRAWS];
	double multiples = 0, squares = 0, waits = 0;

	for (int i = 0; i < DRAWS; i++) {
		const double z = (double)(draws->normal[i] - MEAN) / SCALE;
		const double wait = (double)draws->exponential[i] / SCALE;

		word[i] = ldexp(draws->word[i], -64);
		below[i] = (double)draws->below[i] / LIMIT;
		normal[i] = erfc(-z / M_SQRT2) / 2;
		exponential[i] = exp(-wait);
		multiples += draws->below[i] % 3 == 0;
		squares += z * z;
		waits += wait;
	}
	if (!is_flat(word))
		return "word";
	if (!is_flat(below) || !near(multiples, 1. / 3, 2. / 9))
		return "below";
	if (!is_flat(normal) || !near(squares, 1, 2))
		return "normal";
	if (!is_flat(exponential) || !near(waits, 1, 1))
		return "exponential";
	return "";
}

static int by_value(const void *a, const void *b)
{
	return (*(const __u64 *)a > *(const __u64 *)b) - (*(const __u64 *)a < *(const __u64 *)b);
}

/* By chance, once in 10^10. */
static bool repeats_a_word(const struct record *record)
{
	static __u64 words[2 * DRAWS];

	memcpy(words, record->by_tc.word, sizeof(words) / 2);
	memcpy(words + DRAWS, record->by_probe.word, sizeof(words) / 2);
	qsort(words, 2 * DRAWS, sizeof(*words), by_value);
	for (int i = 1; i < 2 * DRAWS; i++)
		if (words[i] == words[i - 1])
			return true;
	return false;
}

#define EXPECT_SOUND(record) do {			\
	EXPECT_STREQ("", fault(&(record)->by_tc));	\
	EXPECT_STREQ("", fault(&(record)->by_probe));	\
	EXPECT_FALSE(repeats_a_word(record));		\
} while (0)

TEST(tc_and_xdp_draw_sound_values)
{
	struct programs programs = load("as_xdp", NULL);

	ASSERT_TRUE(programs.record && fill(programs, "as_tc") && fill(programs, "as_xdp"));
	EXPECT_SOUND(programs.record);
}

TEST(bad_values_would_be_noticed)
{
	struct programs programs = load("as_tc", NULL);
	struct draws *draws;
	int i;

	ASSERT_TRUE(programs.record && fill(programs, "as_tc"));
	draws = &programs.record->by_tc;
	for (i = 0; i < DRAWS; i++)
		draws->exponential[i] *= 1.1;
	EXPECT_STREQ("exponential", fault(draws));
	for (i = 0; i < DRAWS; i++)
		draws->normal[i] = MEAN + (draws->normal[i] - MEAN) * 1.06;
	EXPECT_STREQ("normal", fault(draws));
	for (i = 0; i < DRAWS; i++)
		draws->below[i] = draws->word[i] % LIMIT;
	EXPECT_STREQ("below", fault(draws));
	for (i = 0; i < DRAWS; i++)
		draws->below[i] = (__uint128_t)draws->word[i] * LIMIT >> 64;
	EXPECT_STREQ("below", fault(draws));
	for (i = 0; i < DRAWS; i++)
		programs.record->by_probe.word[i] = i ? ~draws->word[i] : draws->word[1];
	EXPECT_TRUE(repeats_a_word(programs.record));
}

TEST(extreme_arguments_do_as_in_the_kernel_api)
{
	struct programs programs = load("limits_hold", NULL);

	ASSERT_TRUE(programs.record);
	for (int i = 0; i < 1000; i++)
		EXPECT_EQ(1, run(programs, "limits_hold"));
}

FIXTURE(type) {};
FIXTURE_SETUP(type) {}
FIXTURE_TEARDOWN(type) {}
FIXTURE_VARIANT(type) {
	const char *name;
	bool on_6_1;
};

#define TYPE(name, on_6_1) FIXTURE_VARIANT_ADD(type, name) { "as_" #name, on_6_1 }
TYPE(iterator, true);
TYPE(lsm, true);
TYPE(action, false);
TYPE(kprobe, false);
TYPE(tracepoint, false);
TYPE(raw_tracepoint, false);
TYPE(perf_event, false);
TYPE(socket_filter, false);
TYPE(cgroup_skb, false);
TYPE(syscall, false);

TEST_F(type, is_accepted_or_refused_as_the_manual_says)
{
	const bool accepted = variant->on_6_1 || !is_linux_6_1();

	EXPECT_EQ(accepted, !!load(variant->name, NULL).record);
	EXPECT_EQ(!accepted, verifier_refused_a_call);
}

TEST(struct_ops_is_accepted)
{
	struct bpf_object *object = open_object("congestion.bpf.o");
	struct bpf_link *link;

	ASSERT_EQ(0, bpf_object__load(object));
	link = bpf_map__attach_struct_ops(bpf_object__find_map_by_name(object, "congestion"));
	ASSERT_TRUE(link);
	EXPECT_EQ(0, bpf_link__destroy(link));
}

TEST(a_replacement_for_a_tc_program_draws_sound_values)
{
	struct programs old = load("as_tc", NULL), new;

	ASSERT_TRUE(old.record);
	new = load_for("as_freplace", bpf_program__fd(program(old, "as_tc")), "as_tc");
	ASSERT_TRUE(new.record && bpf_program__attach(program(new, "as_freplace")) && fill(old, "as_tc"));
	EXPECT_STREQ("", fault(&new.record->by_probe));
}

/* Runs the rest of the driver: a key is drawn and the vector unit used, and the root key changes. */
static bool use_the_device(void)
{
	static char samples[16 * KIB];
	const int fd = open(NORMAL_DEVICE, O_RDONLY);

	return read(fd, samples, sizeof(samples)) > 0 && !ioctl(fd, WALLACE_IOC_RESEED, 0) && !close(fd);
}

FIXTURE(probe) {};
FIXTURE_SETUP(probe) {}
FIXTURE_TEARDOWN(probe) {}
FIXTURE_VARIANT(probe) {
	const char *program, *function;
};

#define PROBE(kind, function) FIXTURE_VARIANT_ADD(probe, kind##_##function) { "as_" #kind, #function }
/* While this CPU's engines are in use, and half way through a change. */
PROBE(fentry, wallace_engine_step);
PROBE(fexit, wallace_engine_step);
PROBE(fexit, wallace_engine_rekey_pool);
PROBE(kprobe, wallace_engine_advance);
/* Under the root key's lock. */
PROBE(fentry, blake2s_final);
/* On the way into and out of the vector unit, and while a task's registers are being restored. */
PROBE(fentry, kernel_fpu_begin_mask);
PROBE(fentry, kernel_fpu_end);
PROBE(fexit, restore_fpregs_from_fpstate);

TEST_F(probe, draws_sound_values_and_spoils_no_others)
{
	const bool is_kprobe = !strcmp(variant->program, "as_kprobe");
	struct programs programs = load(variant->program, is_kprobe ? NULL : variant->function);
	struct bpf_program *probe = program(programs, variant->program);
	struct record *record = programs.record;
	struct bpf_link *link;

	if (is_kprobe && is_linux_6_1()) {
		EXPECT_TRUE(verifier_refused_a_call);
		return;
	}
	ASSERT_TRUE(record);
	link = is_kprobe ? bpf_program__attach_kprobe(probe, false, variant->function) :
			   bpf_program__attach(probe);
	ASSERT_TRUE(link);
	/* Each turn passes each of those functions at least once. */
	for (int i = 0; i < DRAWS / DRAWS_AT_ONCE; i++)
		EXPECT_TRUE(use_the_device() && !run(programs, "as_tc"));
	bpf_link__destroy(link);
	EXPECT_SOUND(record);
}

TEST(an_nmi_draws_sound_values_and_spoils_no_others)
{
	struct programs programs = load("as_tp_btf", NULL);
	volatile struct record *record = programs.record;

	ASSERT_TRUE(record && bpf_program__attach(program(programs, "as_tp_btf")));
	if (!fork()) {
		move_to(1);
		while (record->by_probe.count < DRAWS && fill(programs, "as_tc"))
			;
		_exit(!fill(programs, "as_tc"));
	}
	/* The emulated CPU has no counters to overflow, but a request for its backtrace is an NMI. */
	ASSERT_TRUE(move_to(0));
	while (record->by_probe.count < DRAWS && write_to("/proc/sysrq-trigger", "l"))
		;
	ASSERT_LE(DRAWS, record->by_probe.count);
	EXPECT_EQ(0, child_result());
	EXPECT_SOUND(programs.record);
}

TEST(the_vector_unit_is_left_alone)
{
	struct programs programs = load("count_hits", "kernel_fpu_begin_mask");
	/* An interrupt may use it now and then. The kfuncs would do so for each of 900 blocks. */
	const __u64 few = 64;

	ASSERT_TRUE(programs.record && bpf_program__attach(program(programs, "count_hits")));
	programs.record->task = syscall(SYS_gettid);
	ASSERT_TRUE(fill(programs, "as_tc"));
	EXPECT_GT(few, programs.record->hits);
	for (__u64 i = 0; i < few; i++)
		EXPECT_TRUE(use_the_device());
	EXPECT_LE(few, programs.record->hits);
}

/* The steps that the engines take for a record's worth of draws, with a new root key for each turn. */
static __u64 steps_for_rekeyed_draws(struct programs counter)
{
	const int fd = open(NORMAL_DEVICE, O_RDONLY);

	counter.record->task = syscall(SYS_gettid);
	counter.record->hits = 0;
	for (int i = 0; i < DRAWS / DRAWS_AT_ONCE; i++)
		if (ioctl(fd, WALLACE_IOC_RESEED, 0) || run(counter, "as_tc"))
			return 0;
	return counter.record->hits;
}

/* Harm would need unlucky timing, so this looks for its cause: three more steps in each turn. */
TEST(a_probe_leaves_alone_the_engines_that_it_has_interrupted)
{
	struct programs counter = load("count_hits", "wallace_engine_step");
	struct programs probe = load("as_fentry", "wallace_engine_rekey_pool");
	__u64 alone;

	ASSERT_TRUE(counter.record && bpf_program__attach(program(counter, "count_hits")));
	alone = steps_for_rekeyed_draws(counter);
	ASSERT_TRUE(alone && probe.record && bpf_program__attach(program(probe, "as_fentry")));
	EXPECT_GT(alone + DRAWS / DRAWS_AT_ONCE, steps_for_rekeyed_draws(counter));
	EXPECT_STREQ("", fault(&probe.record->by_probe));
}

TEST(a_crowd_of_probes_on_the_engine_does_not_nest)
{
	struct programs programs;

	for (int i = 0; i < CROWD; i++) {
		programs = load("one_of_a_crowd", "wallace_engine_step");
		ASSERT_TRUE(programs.record && bpf_program__attach(program(programs, "one_of_a_crowd")));
	}
	ASSERT_TRUE(fill(programs, "as_tc"));
	EXPECT_LT(0, programs.record->hits);
	EXPECT_STREQ("", fault(&programs.record->by_tc));
}

TEST(the_module_stays_while_a_program_needs_it)
{
	ASSERT_TRUE(load("as_tc", NULL).record);
	EXPECT_ERRNO(EWOULDBLOCK, syscall(SYS_delete_module, "wallace_bpf", O_NONBLOCK));
}

TEST(a_cpu_draws_sound_values_as_it_goes_offline_and_comes_back)
{
	const char *online = "/sys/devices/system/cpu/cpu1/online";
	/* The CPU calls this for each step, some of them while it is not marked as online. */
	struct programs programs = load("as_fentry", "cpuhp_invoke_callback");

	ASSERT_TRUE(programs.record && bpf_program__attach(program(programs, "as_fentry")));
	while (programs.record->by_probe.count < DRAWS && write_to(online, "0") && write_to(online, "1"))
		;
	ASSERT_TRUE(move_to(1) && fill(programs, "as_tc"));
	EXPECT_SOUND(programs.record);
}

TEST_HARNESS_MAIN
