// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Tests the kernel API as it loads, and refuses to load if that fails. It then
 * shows a seeded stream in debugfs, to be compared with the library's.
 *
 * Every long loop yields, or a slow host would make a soft lockup of it.
 */
#include <crypto/chacha.h>
#include <crypto/rng.h>
#include <linux/debugfs.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/vmalloc.h>
#include <linux/workqueue.h>
#include <wallace_kernel.h>

#ifdef CONFIG_ARM64
#include <asm/neon.h>
#define simd_begin()	({ preempt_disable(); kernel_neon_begin(NULL); })
#define simd_end()	({ kernel_neon_end(NULL); preempt_enable(); })
#else
#include <asm/fpu/api.h>
#define simd_begin()	kernel_fpu_begin()
#define simd_end()	kernel_fpu_end()
#endif

#define CPUS		2
#define DRAWS_AT_ONCE	64
/* Each draw takes eight values from a pool, so a CPU's three contexts outlast a segment. */
#define DRAWS		49152
#define NORMALS		(4 * DRAWS)
/* Two whole blocks, which take another path, and a bit more. */
#define LONG_WORDS	(2 * 128 + 9)
#define SCALE		1000000
#define MEAN		(-5000000000LL)

enum context { PROCESS, SOFTIRQ, HARDIRQ, CONTEXTS };

static bool failed;

#define CHECK(condition) do {						\
	if (!(condition)) {						\
		pr_info("test_api: line %d: not %s\n", __LINE__, #condition);	\
		failed = true;						\
	}								\
} while (0)

static struct drawer {
	struct work_struct work;
	struct hrtimer timer;
	struct completion done;
	enum context context;
	u64 (*blocks)[3];
	u64 words[LONG_WORDS];
	unsigned int draws;
	s64 sum, squares, beyond_2_sigma, waits, long_waits, ones;
} drawers[CPUS][CONTEXTS];

static void draw(struct drawer *drawer)
{
	u64 *blocks = drawer->blocks[drawer->draws++];
	const size_t words = drawer->draws % 16 ? 1 : drawer->draws % 1024 ? 9 : LONG_WORDS;
	int i;

	for (i = 0; i < 4; i++) {
		s64 x = wallace_get_normal(MEAN, SCALE) - MEAN;

		drawer->sum += x;
		drawer->squares += x * x;
		drawer->beyond_2_sigma += abs(x) > 2 * SCALE;
		blocks[0] = blocks[0] * 0x9e3779b97f4a7c15 + x;
	}
	for (i = 0; i < 2; i++) {
		u64 wait = wallace_get_exponential(SCALE);

		drawer->waits += wait;
		drawer->long_waits += wait > 3 * SCALE;
	}
	blocks[1] = wallace_get_u64();
	wallace_get_bytes(drawer->words, words * sizeof(u64));
	blocks[2] = drawer->words[words - 1];
	drawer->ones += hweight32(wallace_get_u32());
}

static bool draw_some(struct drawer *drawer)
{
	int i;

	for (i = 0; i < DRAWS_AT_ONCE; i++)
		draw(drawer);
	if (drawer->draws < DRAWS)
		return true;
	complete(&drawer->done);
	return false;
}

static enum hrtimer_restart draw_in_timer(struct hrtimer *timer)
{
	struct drawer *drawer = container_of(timer, struct drawer, timer);
	ktime_t start = ktime_get();

	CHECK(drawer->context == HARDIRQ ? in_hardirq() : in_serving_softirq());
	if (!draw_some(drawer))
		return HRTIMER_NORESTART;
	/* Leaves the CPU to the others for twice as long as this took. */
	hrtimer_forward_now(timer, 2 * (ktime_get() - start));
	return HRTIMER_RESTART;
}

static void start_on_this_cpu(struct work_struct *work)
{
	struct drawer *drawer = container_of(work, struct drawer, work);
	enum hrtimer_mode mode = drawer->context == HARDIRQ ? HRTIMER_MODE_REL_PINNED_HARD :
							      HRTIMER_MODE_REL_PINNED_SOFT;

	hrtimer_setup(&drawer->timer, draw_in_timer, CLOCK_MONOTONIC, mode);
	if (drawer->context != PROCESS)
		hrtimer_start(&drawer->timer, 0, mode);
	while (drawer->context == PROCESS && draw_some(drawer))
		schedule_timeout_uninterruptible(drawer->draws % 1024 == 0);
}

/* Within 6.5 standard errors: 8 * 10^-11 each. @variance is of one term, in millionths. */
static bool near(s64 sum, s64 expected, u64 terms, u64 variance)
{
	return abs(sum - expected) * 1000 < 13 * int_sqrt64(terms * variance) / 2;
}

static bool looks_right(const struct drawer *drawer)
{
	return near(drawer->sum / SCALE, 0, NORMALS, 1000000) &&
	       near(drawer->squares / SCALE / SCALE, NORMALS, NORMALS, 2000000) &&
	       near(drawer->beyond_2_sigma, NORMALS * 45500LL / 1000000, NORMALS, 43430) &&
	       near(drawer->waits / SCALE, 2 * DRAWS, 2 * DRAWS, 1000000) &&
	       near(drawer->long_waits, 2 * DRAWS * 49787LL / 1000000, 2 * DRAWS, 47308) &&
	       near(drawer->ones, 16 * DRAWS, DRAWS, 8000000);
}

/* The values are random, and so their own hashes. Zero marks a free slot, and counts as a repeat. */
static bool all_differ(const u64 *values, size_t count)
{
	const size_t slots = roundup_pow_of_two(2 * count);
	u64 *seen = vzalloc(slots * sizeof(*seen));
	size_t i, slot;

	for (i = 0; seen && i < count; i++) {
		slot = values[i] & (slots - 1);
		while (seen[slot] && seen[slot] != values[i])
			slot = (slot + 1) & (slots - 1);
		if (seen[slot] == values[i])
			break;
		seen[slot] = values[i];
		cond_resched();
	}
	vfree(seen);
	return i == count;
}

static int test_contexts(void)
{
	const size_t count = CPUS * CONTEXTS * DRAWS * 3;
	struct drawer *const first = drawers[0], *const end = first + CPUS * CONTEXTS, *drawer;
	u64 *blocks = vzalloc(count * sizeof(*blocks));
	size_t i;

	if (!blocks)
		return -ENOMEM;
	for (drawer = first, i = 0; drawer < end; drawer++, i++) {
		drawer->context = HARDIRQ - i % CONTEXTS;
		drawer->blocks = (void *)(blocks + i * DRAWS * 3);
		init_completion(&drawer->done);
		INIT_WORK(&drawer->work, start_on_this_cpu);
		schedule_work_on(i / CONTEXTS, &drawer->work);
	}
	for (drawer = first; drawer < end; drawer++) {
		while (!wait_for_completion_timeout(&drawer->done, HZ))
			;
		flush_work(&drawer->work);
		hrtimer_cancel(&drawer->timer);
		CHECK(looks_right(drawer));
	}
	/* The control: a sigma that is 2 % too large does not pass. */
	first->squares += first->squares / 25;
	CHECK(!looks_right(first));

	CHECK(all_differ(blocks, count));
	blocks[DRAWS] = blocks[1];
	CHECK(!all_differ(blocks, DRAWS + 1));
	vfree(blocks);
	return 0;
}

static void test_large_scales(void)
{
	const int draws = 10000;
	s64 waits = 0, squares = 0, saturated = 0;
	int i;

	for (i = 0; i < draws; i++) {
		s64 x = wallace_get_normal(0, 1ULL << 50) >> 40;

		squares += x * x;
		waits += wallace_get_exponential(1ULL << 50) >> 30;
		saturated += wallace_get_exponential(U64_MAX) == S64_MAX;
		CHECK(wallace_get_normal(S64_MAX, U32_MAX) > 0 && wallace_get_normal(7, 0) == 7);
		cond_resched();
	}
	CHECK(near(squares >> 20, draws, draws, 2000000));
	CHECK(near(waits >> 20, draws, draws, 1000000));
	/* Half the mean is passed with a chance of 0.6065. */
	CHECK(near(saturated, 6065, draws, 238650));
}

/* Are the lowest third of the range, and the multiples of three, each a third of the values? */
static bool is_unbiased(u64 (*below)(u64 n), u64 n)
{
	const int draws = 30000;
	s64 low = 0, multiples = 0;
	int i;

	for (i = 0; i < draws; i++) {
		u64 x = below(n);

		CHECK(x < n);
		low += x < n / 3;
		multiples += x % 3 == 0;
		cond_resched();
	}
	return near(low, draws / 3, draws, 222222) && near(multiples, draws / 3, draws, 222222);
}

static u64 below_by_remainder(u64 n)
{
	return wallace_get_u64() % n;
}

static u64 below_by_product(u64 n)
{
	return mul_u64_u64_shr(wallace_get_u64(), n, 64);
}

static void test_below(void)
{
	/* Four words for each three results, so a method that rejects none makes a third a half. */
	const u64 awkward = 3ULL << 62;

	CHECK(is_unbiased(wallace_get_below, awkward));
	CHECK(!is_unbiased(below_by_remainder, awkward) && !is_unbiased(below_by_product, awkward));
	CHECK(is_unbiased(wallace_get_below, 3) && is_unbiased(wallace_get_below, U64_MAX));
	CHECK(!wallace_get_below(0) && !wallace_get_below(1));
}

/* The kernel treats a nested use of the vector unit as a bug. */
static void test_inside_a_vector_section(void)
{
	const int draws = 4096;
	s64 x, squares = 0, ones = 0;
	int i;

	for (i = 0; i < draws; i++) {
		simd_begin();
		x = wallace_get_normal(0, 1000);
		ones += hweight32(wallace_get_u32());
		simd_end();
		squares += x * x;
		cond_resched();
	}
	CHECK(near(squares / 1000000, draws, draws, 2000000));
	CHECK(near(ones, 16 * draws, draws, 8000000));
}

static void test_crypto_api(void)
{
	struct crypto_rng *rng = crypto_alloc_rng("wallace", 0, 0);
	u8 seed[32] = {}, bytes[2][100] = {};
	int i;

	CHECK(!IS_ERR(rng));
	if (IS_ERR(rng))
		return;
	for (i = 0; i < 2; i++) {
		CHECK(!crypto_rng_reset(rng, seed, sizeof(seed)));
		CHECK(!crypto_rng_get_bytes(rng, bytes[i], sizeof(bytes[i])));
	}
	/* The same seed makes nothing repeat, to the last bytes. */
	CHECK(memcmp(bytes[0] + 84, bytes[1] + 84, 16));
	crypto_free_rng(rng);
}

static u8 shown[100000];

static int read_seeded(struct wallace_config *config, u64 offset)
{
	struct wallace_stream *stream;

	config->flags = WALLACE_SEEDED;
	config->seed[WALLACE_SEED_BYTES - 1] = 42;
	config->stream = 7;
	stream = wallace_stream_create(config);
	if (IS_ERR(stream))
		return PTR_ERR(stream);
	CHECK(wallace_stream_seek(stream, U64_MAX) == -EINVAL);
	CHECK(!wallace_stream_seek(stream, offset));
	wallace_stream_read(stream, shown, 5);
	wallace_stream_read(stream, shown + 5, sizeof(shown) - 5);
	wallace_stream_destroy(stream);
	return 0;
}

static void test_against_the_kernels_chacha(void)
{
	struct chacha_state state = {
		{ CHACHA_CONSTANT_EXPA, CHACHA_CONSTANT_ND_3, CHACHA_CONSTANT_2_BY,
		  CHACHA_CONSTANT_TE_K, [11] = 42 << 24, 7, 0, WALLACE_UNIFORM, 1 }
	};
	u8 block[CHACHA_BLOCK_SIZE];
	struct wallace_config config;
	size_t at;

	wallace_config_integers(&config, WALLACE_UNIFORM, 0, 0);
	CHECK(!read_seeded(&config, 0));
	chacha_block_generic(&state, block, 20);
	memcpy(&state.x[4], block, CHACHA_KEY_SIZE);
	memset(&state.x[12], 0, 4 * sizeof(u32));
	for (at = 0; at + sizeof(block) <= sizeof(shown) && !failed; at += sizeof(block)) {
		chacha_block_generic(&state, block, 20);
		CHECK(!memcmp(block, shown + at, sizeof(block)));
		cond_resched();
	}
}

static struct debugfs_blob_wrapper blob = { shown, sizeof(shown) };
static struct dentry *blob_file;

static int __init test_init(void)
{
	struct wallace_config config;

	CHECK(num_online_cpus() == CPUS && !test_contexts());
	test_against_the_kernels_chacha();
	test_large_scales();
	test_below();
	test_inside_a_vector_section();
	test_crypto_api();

	wallace_config_integers(&config, WALLACE_EXPONENTIAL, -1, 0);
	CHECK(read_seeded(&config, 0) == -EINVAL);
	wallace_config_integers(&config, WALLACE_NORMAL, -5, 1000);
	CHECK(!read_seeded(&config, 4000000));
	if (failed)
		return -EDOM;
	blob_file = debugfs_create_blob(KBUILD_MODNAME, 0400, NULL, &blob);
	return 0;
}

static void __exit test_exit(void)
{
	debugfs_remove(blob_file);
}

module_init(test_init);
module_exit(test_exit);
MODULE_DESCRIPTION("Tests of wallace's kernel API");
MODULE_LICENSE("Dual MIT/GPL");
